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
  negations: { of: nested('!', 'a', ''), fits: 19_900 },
};
