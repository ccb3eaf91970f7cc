import { z } from 'zod';
import { ENGINES } from '../../engines/index.js';
import { FAMILIES } from '../../families/index.js';
import { POLICIES } from '../../harness/simulate/load-policy.js';
import { optionFields } from '../../sandbox/spec.js';
import { SOLVER_NAMES, SOLVERS } from '../../solvers/index.js';
import { defineCommand, EXIT } from '../command.js';
import { jsonFlag } from '../flags.js';
import { print, printJson } from '../output.js';

interface Listing {
  name: string;
  description: string;
  options: { name: string; default?: unknown; choices?: unknown[]; description: string }[];
}

interface Listed {
  name: string;
  description?: string;
  options?: z.ZodType;
}

function listing({ name, description = '', options }: Listed): Listing {
  const fields = Object.entries(optionFields(options) ?? {}).map(([name, field]) => {
    const schema = z.toJSONSchema(field, { io: 'input' });
    return { name, default: schema.default, choices: schema.enum, description: schema.description ?? '' };
  });
  return { name, description, options: fields };
}

function section(title: string, listings: Listing[]): string {
  const lines = listings.flatMap(({ name, description, options }) => [
    `  ${name.padEnd(12)}${description}`,
    ...options.map((option) => {
      const setting = option.default === undefined ? option.name : `${option.name}=${option.default}`;
      return `      ${setting.padEnd(22)}${option.description}${option.choices ? ` (${option.choices.join(', ')})` : ''}`;
    }),
  ]);
  return [title, ...lines].join('\n');
}

export const list = defineCommand({
  usage: 'list',
  summary: 'Show the engines, policies, solvers and families, with their options and defaults',
  example: 'haulbench list',
  flags: { json: jsonFlag },

  async run({ json }) {
    const engines = ENGINES.map(listing);
    const solvers = SOLVER_NAMES.map((name) => listing({ name, description: SOLVERS[name].description }));
    const families = FAMILIES.map(listing);
    const policies = POLICIES.map(listing);
    const sections = [
      section('Engines', engines),
      section('Policies, for simulate and verify --policy', policies),
      section('Solvers', solvers),
      section('Families', families),
    ];
    if (json) printJson({ engines, policies, solvers, families });
    else print(sections.join('\n\n'));
    return EXIT.done;
  },
});
