// Start-up with vis, against Node without it.
import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { generatedWorkspace } from './generate.js';
import { compare, extraMemory, nodeOf, printRow, runOnce, times } from './measure.js';
import { installedFolder, withVis, write } from './scratch.js';

const POPULAR = {
  '@aws-sdk/client-dynamodb': '3',
  '@aws-sdk/client-s3': '3',
  '@babel/core': '7',
  '@hapi/hapi': '21',
  axios: '1',
  chalk: '5',
  'drizzle-orm': '0.44',
  execa: '9',
  express: '5',
  fastify: '5',
  got: '14',
  graphql: '16',
  knex: '3',
  koa: '3',
  'lodash-es': '4',
  mongoose: '8',
  pino: '9',
  postcss: '8',
  rxjs: '7',
  sequelize: '6',
  'socket.io': '4',
  typescript: '5',
  webpack: '5',
  zod: '4',
};

/** What to leave out, to show how much the ratio owes to the answers that ES modules share. */
const SMALLER_APPS = {
  'Without lodash-es': ['lodash-es'],
  'CommonJS only': ['axios', 'chalk', 'drizzle-orm', 'execa', 'got', 'lodash-es', 'zod'],
};

const HELPERS = {
  'empty.js': '',
  'no-op.mjs': 'export const resolve = (specifier, context, next) => next(specifier, context);',
  'no-op-thread.mjs': "import { register } from 'node:module';\nregister('./no-op.mjs', import.meta.url);",
  'no-op-in-thread.mjs':
    "import { registerHooks } from 'node:module';\nregisterHooks({ resolve: (specifier, context, next) => next(specifier, context) });",
  'count.mjs': `import { registerHooks } from 'node:module';
const urls = new Set();
registerHooks({ resolve(specifier, context, next) { const result = next(specifier, context); urls.add(result.url); return result; } });
process.on('exit', () => console.log([...urls].filter((url) => url.startsWith('file:')).length));`,
};

function side(major, cwd, preload, main) {
  const verify = ({ status, stdout, stderr }) =>
    assert.deepEqual({ status, output: stdout + stderr }, { status: 0, output: '' });
  return {
    node: nodeOf(major),
    cwd,
    args: ['--no-deprecation', ...(preload ? ['--import', preload] : []), main],
    verify,
  };
}

function startUp(work, root, major, rounds, { main = 'main.js', withMemory = true } = {}) {
  const [against, preload] = major < 22 ? ['a no-op hook thread', './no-op-thread.mjs'] : ['plain Node'];
  const sides = [side(major, root, 'vis/register', main), side(major, root, preload, main)];
  const [own, other] = compare(sides, rounds);
  const memory = withMemory ? [extraMemory(sides, rounds)] : [];
  const extras = memory.map(
    ({ extra, margin }) => `${extra >= 0 ? '+' : ''}${extra.toFixed(0)} ± ${margin.toFixed(0)} MB`,
  );
  printRow(`${work}, Node ${major}`, against, other.ratio, [times(own, other), ...extras].join(', '));
}

function countModules(root, main = 'main.js') {
  return Number(runOnce({ ...side(24, root, './count.mjs', main), verify: undefined }).stdout);
}

function importingAllBut(omitted) {
  const names = Object.keys(POPULAR).filter((name) => !omitted.includes(name));
  return names.map((name) => `import '${name}';\n`).join('');
}

function popularApp() {
  const app = withVis(installedFolder('app', POPULAR));
  write(app, { ...HELPERS, 'main.js': importingAllBut([]) });
  return app;
}

/** A part of its own, because an overhead of a few percent takes many rounds to show. */
export function benchApp({ rounds, majors }) {
  const app = popularApp();
  const work = `${Object.keys(POPULAR).length} popular packages, ${countModules(app)} modules`;
  for (const major of majors) startUp(work, app, major, rounds);
  for (const [name, omitted] of Object.entries(SMALLER_APPS)) {
    write(app, { 'smaller.js': importingAllBut(omitted) });
    const smaller = `${name}, ${countModules(app, 'smaller.js')} modules`;
    for (const major of majors.filter((each) => each >= 22))
      startUp(smaller, app, major, rounds, { main: 'smaller.js', withMemory: false });
  }
}

export function benchLoader({ rounds, majors }) {
  const app = popularApp();
  const inThread = majors.filter((major) => major >= 22);
  for (const major of inThread) {
    const [own, other] = compare(
      [side(major, app, 'vis/register', 'empty.js'), side(major, app, './no-op-in-thread.mjs', 'empty.js')],
      rounds * 4,
    );
    printRow(`Empty app, Node ${major}`, 'a no-op in-thread hook', other.ratio, times(own, other));
  }
  const mixed = withVis(generatedWorkspace(5, { tagged: true }));
  write(mixed, {
    ...HELPERS,
    'with-packages.js': `import ${JSON.stringify(pathToFileURL(`${app}/main.js`))};\nimport './main.js';`,
  });
  for (const major of inThread)
    startUp('Popular packages, 500 own modules, tags', mixed, major, rounds, { main: 'with-packages.js' });

  for (const tagged of [false, true]) {
    const root = withVis(generatedWorkspace(20, { tagged }));
    write(root, HELPERS);
    const work = `${countModules(root)} own modules, ${tagged ? 'tags in force' : 'no policy'}`;
    for (const major of inThread) startUp(work, root, major, rounds);
  }
}
