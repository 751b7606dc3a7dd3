export const STYLE = `
.query { display: flex; gap: .5rem; }
.query input { flex: 1; min-width: 0; font-size: 1.125rem; }
.columns { display: grid; grid-template-columns: minmax(0, 1fr) 17rem; gap: 1rem 3rem; margin-top: 1rem; }
.summary { display: flex; justify-content: space-between; gap: 1rem; }
.summary p { min-width: 0; margin: 0; }
.to-refine { display: none; white-space: nowrap; }
.chips { display: flex; flex-wrap: wrap; gap: .4rem; margin-top: .6rem; }
.chips a { max-width: 100%; padding: .15rem .7rem; font-size: .875rem; background: var(--panel); border-radius: 1rem; }
.results { margin: .75rem 0 1rem; padding: 0; list-style: none; }
.results li { padding: .9rem 0; border-top: 1px solid var(--line); }
.results h2, .results p, .results dd { margin: 0; }
.results dl { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: .15rem 0 .3rem; font-size: .875rem; }
.results dl div { min-width: 0; }
.results dt, .results dd { display: inline; }
.results dt { margin-right: .3rem; color: var(--muted); }
aside { min-width: 0; font-size: .9rem; }
aside form { display: grid; gap: .6rem; padding: .9rem; background: var(--panel); border-radius: 8px; }
aside label { display: grid; grid-template-columns: minmax(0, 1fr); gap: .15rem; }
aside h2 { margin: 1.25rem 0 .25rem; font-size: 1rem; }
aside ul { margin: 0; padding: 0; list-style: none; }
aside li a { display: flex; align-items: baseline; gap: .5rem; padding: .15rem 0; color: inherit; }
aside li a::before { content: ''; flex: none; width: .75rem; height: .75rem; border: 1px solid var(--muted);
  border-radius: 3px; }
aside li a[aria-current]::before { background: var(--accent); border-color: var(--accent); }
aside li span:first-child { flex: 1; min-width: 0; }
@media (max-width: 46rem) {
  .columns { grid-template-columns: minmax(0, 1fr); }
  .to-refine { display: block; }
  aside { font-size: 1rem; }
  aside li a { padding: .4rem 0; }
}
`;

/** Suggestions as you type. A newer keystroke cancels the request before it. */
export const SCRIPT = `
const input = document.querySelector('.query input[type=search]');
let timer, pending;
input.addEventListener('input', () => {
  clearTimeout(timer);
  pending?.abort();
  timer = setTimeout(async () => {
    const parameters = new URLSearchParams(location.search);
    parameters.set('suggest', input.value);
    pending = new AbortController();
    try {
      const { suggestions = [] } = await (await fetch('?' + parameters, { signal: pending.signal })).json();
      input.list.replaceChildren(...suggestions.map(text => new Option('', text)));
    } catch {
      // The search works without suggestions.
    }
  }, 120);
});
`;
