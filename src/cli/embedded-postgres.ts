import { CleanupStack } from './cleanup-stack.js';
import { lockFolder } from './folder-lock.js';
import { probePort } from './loopback.js';
import {
  connectionUrl,
  ensureCluster,
  startCluster,
  stopCluster,
  stopClusterSync,
} from './postgres/cluster.js';
import { makeDataFolder, prepareInstallation } from './postgres/installation.js';
import { clearOrphan } from './postgres/orphan.js';

export interface EmbeddedPostgresOptions {
  /** Made if missing, and reused by later starts. */
  dataDir: string;
  /** Any free port by default. */
  port?: number;
  /** Further server settings, such as `max_connections`. */
  settings?: Record<string, number>;
  /** Told when the data had to be kept somewhere other than `dataDir`. */
  notify?: (message: string) => void;
}

export interface EmbeddedPostgres {
  /** Connects as the superuser. */
  url: string;
  stop: () => Promise<void>;
}

/** Starts a real PostgreSQL on loopback, with UTF-8, a random password and durable commits. */
export function startEmbeddedPostgres(options: EmbeddedPostgresOptions): Promise<EmbeddedPostgres> {
  const { dataDir, settings, notify = console.warn } = options;
  return CleanupStack.guard(async (cleanup) => {
    await makeDataFolder(dataDir);
    cleanup.add(await lockFolder(dataDir));
    const installation = await prepareInstallation(dataDir, notify);
    await ensureCluster(installation);
    // Copies of a relocated data folder share one cluster, and must not take it from each other.
    cleanup.add(await lockFolder(installation.cluster));
    await clearOrphan(installation);

    const stopOnExit = () => stopClusterSync(installation);
    process.once('exit', stopOnExit);
    cleanup.add(() => stopCluster(installation).finally(() => process.off('exit', stopOnExit)));

    const port = await probePort(options.port ?? 0);
    await startCluster(installation, { ...settings, port });
    return { url: await connectionUrl(installation, port), stop: cleanup.run };
  });
}
