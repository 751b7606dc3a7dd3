import fc from 'fast-check';

const PIECES = [
  ...'    ()()""[]{}^~*?:/\\+-!<>=.|&“”@#',
  ...[
    'a',
    'b',
    'Z',
    'trout',
    '5',
    '0.5',
    'é',
    '搜',
    '😀',
    '\n',
    'AND',
    ' AND ',
    ' OR ',
    'NOT ',
    ' TO ',
    'http://',
    'www.',
  ],
  ...['title:', 'size:', 'due:', 'place:', '^2', '~1', ' "a b" ', ' (a b) ', ' [a TO b} ', ' /a.*/ ', ' +a ', ' -b '],
];

/** Text that is dense with the signs of the query syntax. */
export const typedText = fc.array(fc.constantFrom(...PIECES), { maxLength: 9 }).map(pieces => pieces.join(''));
