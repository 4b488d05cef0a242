// Code whose tree grows deeper with each link, and how many links of it vis must still parse.
const nested = (open, middle, close) => (links) => open.repeat(links) + middle + close.repeat(links);
const after = (start, link) => (links) => start + link.repeat(links);
const typed = (of) => (links) => `type A = ${of(links)}`;

export const CHAINS = {
  arrays: { of: nested('[', '', ']'), fits: 990 },
  functions: { of: nested('function f() {', '', '}'), fits: 940 },
  callbacks: { of: nested('f(() => {', '', '})'), fits: 390 },
  templates: { of: nested('`${', 'a', '}`'), fits: 990 },
  'type arguments': { of: typed(nested('B<', 'C', '>')), fits: 990 },
  'else if': { of: after('if (a) b, c;', '\nelse if (a) b, c;'), fits: 1990 },
  'else if with blocks': { of: after('if (a) {}', ' else if (a) {}'), fits: 1990 },
  conditionals: { of: nested('a ? b\n: ', 'c', ''), fits: 1990 },
  assignments: { of: nested('a = ', '1', ''), fits: 1990 },
  arrows: { of: nested('a => ', '1', ''), fits: 1990 },
  powers: { of: after('a', ' ** a'), fits: 1990 },
  sums: { of: after('a', ' +\n"a"'), fits: 19_900 },
  alternatives: { of: after('a', ' || a < 1'), fits: 19_900 },
  calls: { of: after('a', '\n.b()'), fits: 9900 },
  'bitwise ors': { of: after('a', '\n| "a"'), fits: 19_900 },
  comparisons: { of: after('a', ' > a'), fits: 19_900 },
  'operator words': { of: after('a', '\nin a'), fits: 19_900 },
  'prefix words': { of: nested('typeof\n', 'a', ''), fits: 19_900 },
  awaits: { of: nested('await ', 'a', ''), fits: 1990 },
  constructions: { of: nested('new ', 'a', ''), fits: 1990 },
  yields: { of: (links) => `function* f() { ${'yield '.repeat(links)} a }`, fits: 1990 },
  'base classes': { of: (links) => `(${nested('class extends ', 'a', ' {}')(links)})`, fits: 1790 },
  keys: { of: typed(nested('keyof ', 'B', '')), fits: 1990 },
  labels: { of: (links) => `${Array.from({ length: links }, (_, at) => `l${at}:\n`).join('')};`, fits: 1990 },
  'ifs with no braces': { of: nested('if (a)\n', ';', ''), fits: 1990 },
  'loops with no braces': { of: nested('while (a)\nfor (;;) do ', ';', ' while (a);'), fits: 660 },
  elements: { of: nested('<a b="c">{d}<e />', '', '</a>'), fits: 1990 },
  'elements as attributes': { of: nested('<a b=', '""', '/>'), fits: 1990 },
  negations: { of: nested('!', 'a', ''), fits: 19_900 },
};
