// The analyzers beside Intl.Segmenter on English, and how their time grows with the length of a hostile value.
import { TokenBuffer } from '../../dist/esm/analysis/TokenBuffer.js';
import { defineAnalyzer } from 'mikro-orm-searchable/analysis';
import { loadGcide } from '../support/corpus.js';
import { fastest, printTable, time } from '../support/measure.js';

const texts = loadGcide();
const megabytes = list => list.reduce((sum, text) => sum + text.length, 0) / 1e6;

/** Each pass starts with an empty vocabulary, so it pays for stemming every distinct word. */
function analyzing(name, list) {
  const analyzer = defineAnalyzer({ extends: name });
  return () => {
    const tokens = new TokenBuffer();
    for (const text of list) analyzer.run(text, tokens);
  };
}

// The segmenter is slow enough that every tenth entry measures it.
const sample = texts.filter((_, index) => index % 10 === 0);
const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
const segmenting = () => {
  let words = 0;
  for (const text of sample) for (const { isWordLike } of segmenter.segment(text)) words += Number(isWordLike);
  return words;
};

const WORK = {
  'Intl.Segmenter': segmenting,
  standard: analyzing('standard', texts),
  english: analyzing('english', texts),
};
const speeds = {};
// They take turns, so that a slow spell of the machine falls on all of them.
for (let pass = 0; pass < 10; pass++) {
  for (const [name, work] of Object.entries(WORK)) {
    const speed = (megabytes(work === segmenting ? sample : texts) * 1000) / (await time(work));
    speeds[name] = Math.max(speeds[name] ?? 0, speed);
  }
}
printTable(
  ['GCIDE', 'MB/s', 'Times Intl.Segmenter', "Time, as a share of standard's"],
  Object.entries(speeds).map(([name, rate]) => [name, rate, rate / speeds['Intl.Segmenter'], speeds.standard / rate]),
);

const HOSTILE = [
  ['standard', 'one word', 'a'],
  ['standard', 'one address', 'a.b/'],
  ['standard', 'accents', 'e' + '\u0301\u0323'.repeat(5000)],
  ['standard', 'Chinese', '我喜欢搜索引擎'],
  ['standard', 'Thai', 'ภาษาไทยง่าย'],
  ['html', 'unclosed tags', '<div>a&amp;'],
];
const rows = [];
for (const [name, label, unit] of HOSTILE) {
  const times = [];
  for (const length of [2 ** 22, 2 ** 24]) {
    const value = Buffer.from(''.padEnd(length, unit)).toString();
    times.push(await fastest(analyzing(name, [value]), { passes: 2, budget: 1000 }));
  }
  rows.push([`${name}, ${label}`, ...times, times[1] / times[0]]);
}
printTable(['One value', '4 MB, ms', '16 MB, ms', 'Growth (4 is linear)'], rows);
