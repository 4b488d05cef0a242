// Which package a file belongs to, and whose imports are judged.
import { installed, link, shop } from '../support/workspace.js';
import { APP, FRIEND, LIB, NOT_EXPORTED, blank, loaderOnly, scene } from './table.js';

const HIDDEN = '@shop/lib/src/hidden.js';
const esm = (manifest = {}) => ({ type: 'module', ...manifest });

scene(
  'both ends are judged by their real path',
  shop({
    app: { imports: { '#lib/*': '@shop/lib/src/*', '#own': './src/own.js' } },
    files: {
      'packages/app/src/own.js': '',
      'packages/app/borrowed': link('packages/lib/src'),
      'packages/lib/open': link('packages/lib/src'),
      'packages/lib/src/plain': link('packages/lib/assets'),
      'packages/lib/assets/logo.js': '',
      'packages/lib/src/guest': link('packages/app/guest'),
      'packages/app/guest/visit.js': `import '${HIDDEN}';`,
    },
  }),
  [
    ['by name', APP, HIDDEN, 'internal'],
    ['by a relative path', APP, '../lib/src/hidden.js', 'internal'],
    ['by a detour', APP, '@shop/lib/assets/../src/hidden.js', 'internal'],
    ['through node_modules', APP, '../../node_modules/@shop/lib/src/hidden.js', 'internal'],
    ['with a query and a hash', APP, '../lib/src/hidden.js?fresh#top', 'internal'],
    ['with a percent escape', APP, '../lib/%73rc/hidden.js', 'internal'],
    ['through #imports', APP, '#lib/hidden.js', 'internal'],
    ['through a link in the importer', APP, './borrowed/hidden.js', 'internal'],
    ['through a link outside the internal folder', APP, '@shop/lib/open/hidden.js', 'internal'],
    ['by require', 'packages/app/*.cjs', '@shop/lib/src/hidden.cjs', 'internal'],
    [
      'by a file URL made at run time',
      APP,
      "await import(new URL('../lib/src/hidden.js', import.meta.url).href);",
      { loader: 'internal', check: 'computed specifier' },
    ],
    [
      'an importer that is linked into the package stays a stranger',
      LIB,
      './src/guest/visit.js',
      'internal',
      { at: 'packages/app/guest/visit.js' },
    ],
    ['a link out of the internal folder leads to a public file', APP, '@shop/lib/src/plain/logo.js', 'ok'],
    ['#imports of a file of its own', APP, '#own', 'ok'],
    ['built-in modules', APP, "import 'fs';\nimport 'node:path';", 'ok'],
    ['a data URL', APP, 'data:text/javascript,', 'ok'],
  ],
);

scene(
  'a package.json that is not a package',
  shop({
    files: {
      'packages/lib/stub/package.json': esm(),
      'packages/lib/stub-with-policy/package.json': esm({ internalsVisibleTo: [] }),
      'packages/lib/dist/package.json': esm({ name: '@shop/lib', internalsVisibleTo: ['*'] }),
      'packages/lib/lite/package.json': esm({ name: '@shop/lib/lite', vis: {} }),
      'packages/lib/fixture/package.json': esm({ name: 'some-fixture' }),
      'packages/lib/src/inner/package.json': esm({ name: 'inner' }),
      'packages/lib/src/inner/part.js': '',
      'packages/lib/broken/package.json': '{ "name": ',
      'packages/lib/broken/part.mjs': "import '../src/price.js';",
      'packages/app/mask/package.json': esm({ name: '@shop/friend', vis: {} }),
      'src/generated/package.json': esm({ name: 'generated' }),
      'src/generated/table.js': '',
    },
  }),
  [
    ['one without a name', 'packages/lib/stub/*.js', HIDDEN, 'ok'],
    ['one without a name, though it has a policy', 'packages/lib/stub-with-policy/*.js', HIDDEN, 'ok'],
    ['a copy of the enclosing one', 'packages/lib/dist/*.js', HIDDEN, 'ok'],
    ['one named as a subpath of the enclosing one', 'packages/lib/lite/*.js', HIDDEN, 'ok'],
    ['any other inside a member', 'packages/lib/fixture/*.js', HIDDEN, 'ok'],
    ['one inside src opens nothing', APP, '@shop/lib/src/inner/part.js', 'internal'],
    ['one that takes the name of another member', 'packages/app/mask/*.js', HIDDEN, 'internal'],
    ['one in the internal folder of the root', APP, '../../src/generated/table.js', 'internal'],
    ['one that cannot be parsed', LIB, './broken/part.mjs', 'ok'],
  ],
);

scene(
  'a package.json that is a package',
  shop({
    root: { workspaces: { packages: ['packages/*', 'packages/lib/plugins/*', '!packages/retired'] } },
    lib: { internalsVisibleTo: ['@shop/friend', 'welcome', 'group:workspace', '!@shop/app', '!shop*'] },
    files: {
      'packages/lib/plugins/nameless/package.json': esm(),
      'packages/lib/plugins/nameless/src/part.js': '',
      'packages/app/tool/package.json': esm({ name: 'welcome', vis: {} }),
      'packages/app/tool/src/part.js': '',
      'packages/lib/src/own/package.json': esm({ name: 'shop-own', internalsVisibleTo: [] }),
      'packages/lib/src/own/open.js': '',
      'packages/lib/example/package.json': esm({ name: 'example', workspaces: [] }),
      'packages/retired/package.json': esm({ name: 'shop-retired' }),
      'packages/retired/src/part.js': '',
      'tools/release/package.json': esm({ name: 'release' }),
      'tools/release/src/part.js': '',
    },
  }),
  [
    ['a member inside a member, even without a name', LIB, './plugins/nameless/src/part.js', 'internal'],
    ['one with a policy inside a member has its own internals', APP, './tool/src/part.js', 'internal'],
    ['and its own friendships', 'packages/app/tool/*.js', HIDDEN, 'ok'],
    ['one with a policy inside src has its own public files', APP, '../lib/src/own/open.js', 'ok'],
    ['and is a stranger to the package around it', 'packages/lib/src/own/*.js', '../hidden.js', 'internal'],
    ['a root inside a member is another workspace', 'packages/lib/example/*.js', HIDDEN, 'internal'],
    ['one that the root excludes', APP, '../retired/src/part.js', 'internal'],
    ['one that the root does not list', APP, '../../tools/release/src/part.js', 'internal'],
    ['which is still in the workspace', 'tools/release/*.js', HIDDEN, 'ok'],
    ['the root itself', 'scripts/*.mjs', HIDDEN, 'internal', { says: 'shop may not import' }],
  ],
);

scene(
  'a root that shares its name with a member',
  shop({
    root: { name: '@shop/friend' },
    files: { 'packages/app/mask/package.json': esm({ name: '@shop/friend', vis: {} }) },
  }),
  [['lends that name to nobody else', 'packages/app/mask/*.js', HIDDEN, 'internal']],
);

scene(
  'a pnpm workspace without a root package',
  {
    ...shop({ lib: { internalsVisibleTo: ['group:workspace'] } }),
    'package.json': null,
    'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
    'scripts/src/helper.mjs': '',
  },
  [
    ['a file in no package is a stranger', 'scripts/*.mjs', HIDDEN, 'internal'],
    ['it may use public entries', 'scripts/*.mjs', '@shop/lib', 'ok'],
    ['it has nothing internal', APP, '../../scripts/src/helper.mjs', 'ok'],
    ['members share the workspace', APP, HIDDEN, 'ok'],
  ],
);

scene(
  'a git repository that lists no members',
  shop({
    root: { workspaces: undefined, vis: { groups: { inner: ['@shop/friend'] } } },
    lib: { internalsVisibleTo: ['group:inner'] },
    files: { '.git/HEAD': 'ref: refs/heads/main\n' },
  }),
  [
    ['its packages are strangers to each other', APP, HIDDEN, 'internal'],
    ['the topmost package is their root', FRIEND, HIDDEN, 'ok'],
  ],
);

scene(
  'a member whose manifest cannot be parsed',
  shop({ files: { 'packages/odd/package.json': '{ "name"', 'packages/odd/a.mjs': '' } }),
  [['is an error', APP, '../odd/a.mjs', 'config', { says: ['odd/package.json', 'not valid JSON'] }]],
);

const guardedDep = { internalsVisibleTo: ['sibling'] };
const reaching = (name, specifier) => installed(name, {}, { 'index.js': `import '${specifier}';` });

scene(
  'installed packages',
  shop({
    lib: { internalsVisibleTo: ['@shop/friend', 'invited'] },
    files: {
      ...installed(
        'plain',
        {},
        {
          'src/a.js': '',
          'lib/b.js': '',
          'src/nested/package.json': esm({ name: 'nested', vis: {} }),
          'src/nested/c.js': '',
        },
      ),
      ...installed('@scope/plain', {}, { 'src/a.js': '' }),
      ...installed('sealed', { exports: './index.js' }, { 'other.js': '' }),
      ...installed('guarded', guardedDep, { 'src/a.js': '' }),
      ...installed(
        'strict',
        { vis: { folders: ['src/*'] } },
        { 'index.js': "import './src/part/inner.js';", 'src/part/inner.js': '' },
      ),
      ...reaching('into-plain', 'plain/src/a.js'),
      ...reaching('into-sealed', 'sealed/other.js'),
      ...reaching('into-guarded', 'guarded/src/a.js'),
      ...reaching('sideways', '../guarded/src/a.js'),
      ...reaching('sibling', 'guarded/src/a.js'),
      ...reaching('into-lib', HIDDEN),
      ...reaching('into-app', '@shop/app/src/own.js'),
      ...reaching('invited', HIDDEN),
      ...installed(
        'by-url',
        {},
        { 'index.js': "await import(new URL('../guarded/src/a.js', import.meta.url).href);" },
      ),
      ...installed(
        'by-path',
        { type: 'commonjs' },
        { 'index.js': "require(require('path').resolve('packages/lib/src/hidden.cjs'));" },
      ),
      ...blank('packages/app', 'src/own.js'),
    },
  }),
  [
    ['have internal folders without asking', APP, 'plain/src/a.js', 'internal'],
    ['in a scope too', APP, '@scope/plain/src/a.js', 'internal'],
    ['and public files beside them', APP, 'plain/lib/b.js', 'ok'],
    ['hold no packages of their own', APP, 'plain/src/nested/c.js', 'internal'],
    ['may reach into one without a policy', APP, 'into-plain', 'ok'],
    ['or into a first-party one without a policy', APP, 'into-app', 'ok'],
    ['still meet the refusals of Node', APP, 'into-sealed', loaderOnly(NOT_EXPORTED)],
    ['may not reach into one with a policy', APP, 'into-guarded', loaderOnly('internal')],
    ['nor by a relative path', APP, 'sideways', loaderOnly('internal')],
    ['nor into a first-party one with a policy', APP, 'into-lib', loaderOnly('internal')],
    ['can be friends of each other', APP, 'sibling', 'ok'],
    ['can be friends of first-party code', APP, 'invited', 'ok'],
    ['may load any file by URL', APP, 'by-url', 'ok'],
    ['may load any file by absolute path', APP, 'by-path', 'ok'],
    ['are not held to their own policy', APP, 'strict', 'ok'],
  ],
);

scene(
  'the manifest of an installed package',
  shop({
    files: {
      ...installed('escaped', {}, { 'src/a.js': '', 'open.js': '' }),
      'node_modules/escaped/package.json': String.raw`{ "type": "module", "v\u0069s": { "internal": ["open.js"] } }`,
      ...reaching('into-escaped', 'escaped/open.js'),
      ...installed(
        'alias',
        { name: 'real-name', main: 'src/main.js' },
        { 'src/main.js': '', 'src/a.js': '' },
      ),
    },
  }),
  [
    ['may spell its policy with escapes', APP, 'escaped/open.js', 'internal'],
    ['which binds other installed packages too', APP, 'into-escaped', loaderOnly('internal')],
    ['may name another package than its folder does', APP, 'alias', 'ok'],
    ['and is then called by that name', APP, 'alias/src/a.js', 'internal', { says: ['real-name'] }],
  ],
);
