import { expect, jest, test } from '@jest/globals';
import { parsePostings } from '../../example-app/importing/parsePostings.js';

const parse = (file, hints?) => [...parsePostings(Buffer.from(file), hints).values()];
const lines = (...all) => all.join('\n') + '\n';

const CLEAN = lines(
  'title,company,salaryFrom,salaryFrequency,posted,lon',
  'Baker,Café Müller,41000.5,Annual,2026-03-25,-3.7',
  '"Cook, ""head""\nof kitchen",€uro Diner,1200,Daily,2026-04-02,',
);
const EXPECTED = parse(CLEAN);
const utf16 = text => Buffer.from(text, 'utf16le');
const windows1252 = Buffer.from(CLEAN.replace('€', '\x80'), 'latin1');
const withDates = (first, second) => CLEAN.replace('2026-03-25', first).replace('2026-04-02', second);
const withSalaries = (first, second) => CLEAN.replace('41000.5', first).replace('1200', second);

test('a clean file is read as written', () => {
  expect(EXPECTED).toMatchObject([
    { title: 'Baker', company: 'Café Müller', salaryFrom: 41000.5, posted: '2026-03-25', lon: -3.7 },
    { title: 'Cook, "head"\nof kitchen', company: '€uro Diner', salaryFrom: 1200, posted: '2026-04-02', lon: null },
  ]);
});

test.each([
  ['a byte-order mark and CRLF', '\ufeff' + CLEAN.replaceAll('\n', '\r\n')],
  ['UTF-16', utf16('\ufeff' + CLEAN)],
  ['big-endian UTF-16 without a mark', utf16(CLEAN).swap16()],
  ['a named code page', windows1252, { encoding: 'windows-1252' }],
  ['a title row and empty rows', lines('Open jobs,,,,,', '') + CLEAN + ',,,,,\n'],
  ['other headings', CLEAN.replace('title', ' TITLE').replace('salaryFrom', 'Salary From')],
  ['tabs', CLEAN.replace(/,(?! )/g, '\t')],
  [
    'a German spreadsheet',
    lines(
      'sep=;',
      'title;company;salary_from;salaryFrequency;posted;lon',
      'Baker;Café Müller;41.000,50 €;Annual;25.03.2026;-3,7',
      '"Cook, ""head""\nof kitchen";€uro Diner;1.200;Daily;02.04.2026;',
    ),
  ],
  ['currency and thousands', withSalaries('"$41,000.50"', '"1,200"')],
  ['full-width digits', withSalaries('４１０００.５', '１２００')],
  ['a negative in brackets', CLEAN.replace('-3.7', '(3.7)')],
  ['a trailing minus', CLEAN.replace('-3.7', '3.7-')],
  ['the month first', withDates('3/25/2026 0:00', '4/2/2026 0:00')],
  ['names of months', withDates('25-Mar-2026', '"Thursday, April 2, 2026"')],
  ['other spellings of a frequency', CLEAN.replace('Annual', 'Ｐｅｒ year.').replace('Daily', 'DAILY')],
  ['JSON Lines', lines(...EXPECTED.map(posting => JSON.stringify(posting)))],
  ['other keys', lines(...EXPECTED.map(posting => JSON.stringify(posting).replace('salaryFrom', 'Salary_From')))],
])('a file with %s gives the same postings, and the same ids', (...[, file, hints]) => {
  expect(parse(file, hints)).toEqual(EXPECTED);
});

test('--dates says what the dates of a file leave open', () => {
  const file = 'title,posted\nBaker,01/02/2026';
  expect(() => parse(file)).toThrow(/line 2: .*--dates dmy/);
  expect(['dmy', 'mdy'].map(dates => parse(file, { dates })[0].posted)).toEqual(['2026-02-01', '2026-01-02']);
});

test.each([
  ['an unnamed code page', windows1252, /line 2: .*--encoding/],
  ['a workbook', 'PK\x03\x04', /save it as CSV/],
  ['no header', 'Baker,41000', /column named title/],
  ['no rows', 'title\n', /no postings/],
  ['a column twice', 'title,Title\na,b', /title is given twice/],
  ['a short row', CLEAN + 'Waiter,Diner', /line 5: the row has 2 cells/],
  ['an open quote', CLEAN + '"Waiter', /line 5: Quote Not Closed/],
  ['a row of totals', CLEAN + 'Total,,42200.5,,,', /line 5: this is a row of totals/],
  ['an ambiguous number', 'title;salaryFrom\nBaker;1.200', /line 2: "1.200" could be 1.2 or 1200/],
  ['an error in a cell', withSalaries('#DIV/0!', '1'), /line 2: salaryFrom must be a number/],
  ['a date as a number', withDates('46106', '46114'), /line 2: .*format the column as dates/],
  ['a day that does not exist', withDates('2026-02-30', ''), /line 2: posted must be a date/],
  ['an id twice', 'id,title\n1,Baker\n1,Cook', /line 3: the id "1" is used twice/],
  ['a JSON array', '[\n  {\n    "title": "Baker"\n  }\n]', /line 1: .*no array/],
  ['a comment among JSON', '// Jobs\n{"title":"Baker"}', /line 1: each line must be one JSON object/],
  ['broken JSON', '{"title":"Baker"}\n\n{"title":', /line 3: .*JSON/],
])('a file with %s is refused, with the cause', (_name, file, message) => {
  expect(() => parse(file)).toThrow(message);
});

test.each(['title,wage\nBaker,5', '{"title":"Baker","wage":5}'])('what is skipped of %j is named', file => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  expect(parse(file)).toMatchObject([{ title: 'Baker', salaryFrom: null }]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Skipping wage.')]]);
  warn.mockRestore();
});
