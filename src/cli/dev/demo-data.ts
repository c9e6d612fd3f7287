import { createDirectorySync } from '../../directory/sync/directory-sync.factory.js';
import type { Server } from '../../server.js';

/** The demo accounts exist before the API listens, so no webhook tells of them. */
export async function loadDemo({ app }: Server): Promise<void> {
  await createDirectorySync(app, () => undefined).pull();
}
