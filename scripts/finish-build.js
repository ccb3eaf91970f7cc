// Runs after tsc, which never deletes: a command whose source is gone would still load, and be packed.
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { instanceJsonSchema } from '../dist/model/formats/instance-schema.js';

const root = fileURLToPath(new URL('..', import.meta.url));

for (const entry of readdirSync(join(root, 'dist'), { recursive: true })) {
  const built = join(root, 'dist', entry);
  const source = join(root, 'src', entry.replace(/\.(d\.ts|js)$/, '.ts').replace(/\.wasm$/, '.as.ts'));
  if (!existsSync(source)) rmSync(built, { recursive: true, force: true });
}
writeFileSync(join(root, 'dist/instance.schema.json'), `${JSON.stringify(instanceJsonSchema(), null, 2)}\n`);
