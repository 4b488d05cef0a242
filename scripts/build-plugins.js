// What the build changes in the sources, to save start-up time.
import fs from 'node:fs';
import { createRequire } from 'node:module';

const { resolve } = createRequire(import.meta.url);

// Importing a built-in module reads all its lazy exports: for node:fs, Node then loads its streams and promises.
export const builtinsWithoutImport = {
  name: 'builtins-without-import',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'builtin' }));
    onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: [
        `const builtin = process.getBuiltinModule('${path}');`,
        'const member = (name) => builtin[name];',
        'export default builtin;',
        // The bundler drops those that are not used.
        ...Object.keys(process.getBuiltinModule(path)).map(
          (name) => `export const ${name} = /* @__PURE__ */ member('${name}');`,
        ),
      ].join('\n'),
    }));
  },
};

/** Fills in `src/support/inlined.ts`. Each library still runs only at its first use. */
export function inlining(libraries) {
  // By path, because the bundler leaves out whatever is required by name.
  const entries = libraries.map((name) => `['${name}', () => require(${JSON.stringify(resolve(name))})]`);
  return {
    name: 'inlining',
    setup({ onLoad }) {
      onLoad({ filter: /support[/\\]inlined\.ts$/ }, () => ({
        contents: `export const inlined = new Map([${entries.join()}]);`,
      }));
    },
  };
}

export function licensesOf(libraries) {
  const notices = libraries.map((name) => {
    const folder = resolve
      .paths(name)
      .map((modules) => `${modules}/${name}`)
      .find(fs.existsSync);
    const file = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n\n${fs.readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
  });
  return ['The command line of vis holds copies of these libraries.\n', ...notices].join('\n---\n\n');
}
