import { randomBytes } from 'node:crypto';
import { newId } from './records.js';
import { StateFile } from './state.file.js';

export interface InstanceSecrets {
  readonly instanceId: string;
  readonly secretKey: string;
  readonly webhookSecret: string;
}

export function loadInstanceSecrets(stateDir?: string): InstanceSecrets {
  const file = new StateFile<InstanceSecrets>(stateDir, 'instance.json');
  const saved = file.read();
  if (saved) return saved;

  const secrets = {
    instanceId: newId('ins'),
    secretKey: `sk_test_${randomBytes(24).toString('hex')}`,
    webhookSecret: `whsec_${randomBytes(24).toString('base64')}`,
  };
  file.write(secrets);
  return secrets;
}
