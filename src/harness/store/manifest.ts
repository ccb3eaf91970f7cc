import { join } from 'node:path';
import { z } from 'zod';
import { readJson, writeJson } from '../../io/json.js';
import { validate, version } from '../../model/formats/fields.js';
import { describeEnvironment, type Environment, environmentSchema } from '../environment.js';

/** Which command filled a result folder, with what options and on what machine. It also versions the CSV files. */
export interface Manifest<Options = Record<string, unknown>> {
  version: 1;
  command: string;
  options: Options;
  environment: Environment;
}

export function manifestPath(folder: string, command: string): string {
  return join(folder, `${command}.json`);
}

export async function writeManifest(folder: string, command: string, options: object): Promise<void> {
  const manifest: Manifest<object> = { version: 1, command, options, environment: describeEnvironment() };
  await writeJson(manifestPath(folder, command), manifest);
}

export async function readManifest<Options>(
  folder: string,
  command: string,
  options: z.ZodType<Options>,
): Promise<Manifest<Options>> {
  const path = manifestPath(folder, command);
  const schema = z.object({
    version: version(1),
    command: z.literal(command),
    options,
    environment: environmentSchema,
  });
  return validate(schema, await readJson(path), path) as Manifest<Options>;
}
