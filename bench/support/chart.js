const COLORS = ['#1d5fa8', '#e08a1e'];
const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [720, 160, 50, 64, 12, 10];

/** An SVG of bars that grow from 1 on a logarithmic axis. `series` maps a name to ratios by label. */
export function ratioChart(title, series) {
  const names = Object.keys(series);
  const labels = Object.keys(series[names[0]]);
  const powers = names.flatMap(name => Object.values(series[name]).map(Math.log2));
  const [low, high] = [Math.floor(Math.min(-1, ...powers) - 0.2), Math.ceil(Math.max(1, ...powers))];
  const x = ratio => Math.round(LEFT + ((Math.log2(ratio) - low) / (high - low)) * (WIDTH - LEFT - RIGHT));
  const rowHeight = BAR * names.length + GAP;
  const bottom = TOP + labels.length * rowHeight;
  const text = (left, top, anchor, content, more = '') =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}"${more}>${content}</text>`;

  const parts = [text(LEFT, 22, 'start', title, ' font-size="16" font-weight="bold"')];
  names.forEach((name, i) => parts.push(text(LEFT + i * 180, 44, 'start', `■ ${name}`, ` fill="${COLORS[i]}"`)));
  for (let power = low; power <= high; power++) {
    const at = x(2 ** power);
    parts.push(`<path d="M${at} ${TOP - GAP}V${bottom}" stroke="${power === 0 ? '#333' : '#ddd'}"/>`);
    parts.push(text(at, bottom + 16, 'middle', power === 0 ? 'Lucene' : `${2 ** power}×`));
  }
  labels.forEach((label, row) => {
    const top = TOP + row * rowHeight;
    parts.push(text(LEFT - 10, top + (BAR * names.length) / 2 + 4, 'end', label));
    names.forEach((name, i) => {
      const ratio = series[name][label];
      const [from, to] = [x(1), x(ratio)].sort((a, b) => a - b);
      const y = top + i * BAR;
      parts.push(`<rect x="${from}" y="${y}" width="${to - from}" height="${BAR - 1}" fill="${COLORS[i]}"/>`);
      const [at, anchor] = ratio < 1 ? [from - 4, 'end'] : [to + 4, 'start'];
      parts.push(text(at, y + BAR - 2, anchor, ratio.toFixed(2), ' font-size="10"'));
    });
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
