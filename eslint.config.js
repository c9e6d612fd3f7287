import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

const FOLDERS = readdirSync(new URL('src', import.meta.url)).filter((name) => !name.includes('.'));

/** The only folders of src/ that each of these may import. Features may import any of them. */
const LAYERS = {
  config: [],
  client: [],
  'local-clerk': [],
  http: ['config'],
  auth: ['http'],
  database: ['config', 'http', 'observability'],
  records: ['auth', 'database', 'http', 'jobs'],
  jobs: ['config', 'database', 'observability'],
};

/** Who may go past row-level security. */
const UNSCOPED_USERS = ['database', 'directory', 'health', 'jobs', 'webhooks'];

function importRules(folder) {
  const forbidden = FOLDERS.filter((other) => {
    if (other === folder) return false;
    if (LAYERS[folder]) return !LAYERS[folder].includes(other);
    return folder !== 'cli' && ['cli', 'local-clerk'].includes(other);
  });
  const patterns = [
    forbidden.length > 0 && {
      regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
      message: `${folder}/ may not depend on this: see docs/architecture.md.`,
    },
    !UNSCOPED_USERS.includes(folder) && {
      regex: '/unscoped-database\\.js$',
      message: 'This goes past row-level security. Use WorkspaceDatabase or AcrossWorkspaces.',
    },
  ].filter(Boolean);
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  globalIgnores(['.bench', 'src/client/schema.ts', 'dist', 'coverage', '.docket']),
  globalIgnores(['examples/web/{.next,dist}/', 'examples/web/next-env.d.ts']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    languageOptions: {
      globals: { console: 'readonly', process: 'readonly', URL: 'readonly' },
    },
    rules: {
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  FOLDERS.map(importRules),
  {
    files: ['test/**/*.ts'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
);
