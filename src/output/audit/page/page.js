/**
 * @typedef {{ value: string, count: number, family: string, hue: number, lightness: number, tokens: string[] }} Color
 * @typedef {[color: number, status: number, file: number, line: number, column: number,
 *   selector: number, property: number, spelling: number]} Use
 * @typedef {{ name: string, values: (string | null)[] }} Token
 * @typedef {{ name: string, count: number, samples: ([text: string, background: string, ratio: number] | null)[] }} Pair
 * @typedef {string | Node} Child
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @type {{ files: number, statuses: string[], coverage: number[], folders: [string, number[]][],
 *   colors: Color[], clusters: { title: string, members: number[] }[],
 *   broken: { file: string, line: number, column: number, text: string, colors: string[] }[],
 *   pairs: { modes: string[], rows: Pair[] },
 *   themes: { modes: string[], tokens: Token[] }[], unused: string[], strings: string[], uses: Use[] }}
 */
const data = JSON.parse(byId('data').textContent ?? '');
const search = /** @type {HTMLInputElement} */ (byId('search'));
const status = /** @type {HTMLSelectElement} */ (byId('status'));
const lowerStrings = data.strings.map((text) => text.toLowerCase());
const unused = new Set(data.unused);
let picked = -1;

/**
 * Children are appended as nodes or as text, never parsed.
 * @param {string} tag @param {string} className @param {...Child} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
/** @param {number[]} counts */
const sum = (counts) => counts.reduce((total, count) => total + count, 0);
/** @param {number} part @param {number[]} counts */
const share = (part, counts) => `${Math.round((100 * part) / (sum(counts) || 1))}%`;
/** @param {string} text */
const hint = (text) => element('p', 'hint', text);

/** @param {string} color */
function chip(color) {
  const made = element('span', 'chip');
  made.style.setProperty('--chip', color);
  return made;
}

/** @param {number} index @param {string} className */
function statusMark(index, className) {
  const mark = element('span', className);
  mark.style.background = `var(--status-${index})`;
  return mark;
}

/** @param {number[]} counts */
function bar(counts) {
  const made = element('div', 'bar');
  made.role = 'img';
  made.ariaLabel = made.title = counts.map((count, index) => `${count} ${data.statuses[index]}`).join(', ');
  counts.forEach((count, index) => {
    if (count) made.appendChild(statusMark(index, '')).style.flexGrow = String(count);
  });
  return made;
}

/**
 * Shows a page of items at a time, which is what keeps a large audit quick.
 * @template T
 * @param {HTMLElement} list @param {T[]} items @param {number} size @param {(item: T) => HTMLElement} render
 */
function paged(list, items, size, render) {
  const more = element('button', 'more');
  const showNext = () => {
    const added = items.slice(list.childElementCount, list.childElementCount + size).map(render);
    list.append(...added);
    more.textContent = `Show more (${(items.length - list.childElementCount).toLocaleString('en')} left)`;
    more.hidden = list.childElementCount >= items.length;
  };
  more.addEventListener('click', showNext);
  showNext();
  return more;
}

/**
 * @template T
 * @param {string[]} headings @param {T[]} items @param {number} size @param {(item: T) => Child[][]} cells
 */
function table(headings, items, size, cells) {
  /** @param {Child[]} content */
  const cell = (content) => {
    const made = element('td', '', ...content);
    made.title = made.textContent ?? '';
    return made;
  };
  const body = element('tbody', '');
  const more = paged(body, items, size, (item) => element('tr', '', ...cells(item).map(cell)));
  const head = element('thead', '', element('tr', '', ...headings.map((heading) => element('th', '', heading))));
  return [element('table', '', head, body), more];
}

/**
 * A row of colours that is one stop for the Tab key.
 * @param {number[]} indexes
 */
function swatches(indexes) {
  const row = element('div', 'swatches');
  row.role = 'toolbar';
  const more = paged(row, indexes, 120, (index) => {
    const { value, count, tokens } = data.colors[index];
    const button = element('button', tokens.length ? 'swatch token' : 'swatch', chip(value), String(count));
    button.ariaLabel = button.title = [value, counted(count, 'use'), ...tokens].join(', ');
    button.ariaPressed = String(index === picked);
    button.tabIndex = index === indexes[0] ? 0 : -1;
    button.dataset.color = String(index);
    return button;
  });
  return element('div', '', row, more);
}

/** @param {Set<number>} shown */
function renderPalette(shown) {
  /** @type {Map<string, number[]>} */
  const families = new Map();
  for (const index of shown) {
    const { family } = data.colors[index];
    if (!families.has(family)) families.set(family, []);
    families.get(family)?.push(index);
  }
  /** @param {[string, number[]]} entry */
  const order = ([family, [first]]) => (family === 'gray' ? -1 : (data.colors[first].hue + 350) % 360);
  const rows = [...families].sort((a, b) => order(a) - order(b)).map(([family, indexes]) => {
    indexes.sort((a, b) => data.colors[b].lightness - data.colors[a].lightness);
    return element('div', 'family', element('h3', '', family), swatches(indexes));
  });
  byId('palette').replaceChildren(...(rows.length ? rows : [hint('No colour matches.')]));

  const clusters = data.clusters.filter(({ members }) => members.some((index) => shown.has(index)));
  const cards = element('div', 'cards');
  const more = paged(cards, clusters, 12, ({ title, members }) => element('div', 'card', element('h3', '', title), swatches(members)));
  byId('clusters').replaceChildren(...(clusters.length ? [cards, more] : [hint('None.')]));
}

/** @param {string} query */
function renderTokens(query) {
  const tables = data.themes.flatMap(({ modes, tokens }) => {
    const matching = tokens.filter(({ name, values }) => [name, ...values].join(' ').toLowerCase().includes(query));
    return table(['Token', ...modes, 'Note'], matching, 25, ({ name, values }) => [
      [name],
      ...values.map((value) => (value ? [chip(value), value] : ['missing'])),
      [unused.has(name) ? 'unused' : ''],
    ]);
  });
  byId('tokens').replaceChildren(...(tables.length ? tables : [hint('There is no theme yet. "huelint init --from-styles" proposes one.')]));
}

/** @param {string} query */
function renderPairs(query) {
  /** @param {Pair['samples'][number]} sample */
  const shown = (sample) => {
    if (!sample) return ['missing'];
    const [text, background, ratio] = sample;
    const made = element('span', 'sample', 'Sample');
    Object.assign(made.style, { color: text, background });
    return [made, ` ${ratio.toFixed(2)}${ratio < 4.5 ? ', below AA' : ''}`];
  };
  const matching = data.pairs.rows.filter(({ name }) => name.toLowerCase().includes(query));
  byId('pairs').replaceChildren(...table(['Pair', 'Rules', ...data.pairs.modes], matching, 25,
    ({ name, count, samples }) => [[name], [String(count)], ...samples.map(shown)]));
}

function matchingUses() {
  const query = search.value.trim().toLowerCase();
  const inString = lowerStrings.map((text) => text.includes(query));
  const inColor = data.colors.map(({ value, family, tokens }) => [value, family, ...tokens].join(' ').toLowerCase().includes(query));
  return data.uses.filter(([color, state, file, , , selector, property, spelling]) =>
    (status.value === '' || state === Number(status.value))
    && (inColor[color] || inString[file] || inString[selector] || inString[property] || inString[spelling]));
}

/** @param {Use[]} matching */
function renderPlaces(matching) {
  const uses = picked < 0 ? matching : matching.filter(([color]) => color === picked);
  const text = data.strings;
  byId('matches').textContent = counted(uses.length, 'place') + (picked < 0 ? '' : ` with ${data.colors[picked].value}`);
  byId('places').replaceChildren(...table(['Colour', 'Place', 'Selector', 'Property', 'Status'], uses, 100,
    ([color, state, file, line, column, selector, property, spelling]) => [
      [chip(data.colors[color].value), text[spelling]],
      [`${text[file]}:${line}:${column}`],
      [text[selector]],
      [text[property]],
      [statusMark(state, 'dot'), data.statuses[state]],
    ]));
}

function render() {
  picked = -1;
  const uses = matchingUses();
  renderPalette(new Set(uses.map(([color]) => color)));
  renderTokens(search.value.trim().toLowerCase());
  renderPairs(search.value.trim().toLowerCase());
  renderPlaces(uses);
}

/** @param {Event} event */
const swatchOf = ({ target }) => /** @type {HTMLElement | null} */ (target instanceof Element ? target.closest('.swatch') : null);

document.addEventListener('click', (event) => {
  const swatch = swatchOf(event);
  if (!swatch) return;
  picked = picked === Number(swatch.dataset.color) ? -1 : Number(swatch.dataset.color);
  for (const other of document.querySelectorAll('.swatch')) {
    other.ariaPressed = String(other.getAttribute('data-color') === String(picked));
  }
  renderPlaces(matchingUses());
  if (picked >= 0) byId('places-title').focus();
});

document.addEventListener('keydown', (event) => {
  const swatch = swatchOf(event);
  const next = { ArrowRight: swatch?.nextElementSibling, ArrowLeft: swatch?.previousElementSibling }[event.key];
  if (swatch && next instanceof HTMLElement) {
    [swatch.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  } else if (event.key === '/' && event.target !== search) {
    event.preventDefault();
    search.focus();
  }
});

byId('filters').addEventListener('input', render);
byId('filters').addEventListener('submit', (event) => event.preventDefault());
// The fields are cleared only after this event.
byId('filters').addEventListener('reset', () => setTimeout(render));

byId('headline').textContent = `${counted(data.colors.length, 'colour')} in ${counted(data.uses.length, 'literal')} across ${counted(data.files, 'file')}`;
byId('coverage').append(bar(data.coverage));
data.statuses.forEach((label, index) => {
  const count = data.coverage[index];
  byId('legend').append(element('li', '', statusMark(index, 'dot'), element('b', '', share(count, data.coverage)), ` ${label} (${count.toLocaleString('en')})`));
  if (index > 0) status.add(new Option(label, String(index)));
});
byId('broken').hidden = data.broken.length === 0;
if (data.broken.length > 0) {
  byId('broken').append(...table(['Place', 'Problem'], data.broken, 25,
    ({ file, line, column, text, colors }) => [[`${file}:${line}:${column}`], [...colors.map(chip), text]]));
}
byId('folders').append(...table(['Folder', 'Colours', 'Already var()', 'Coverage'], data.folders, 25,
  ([folder, counts]) => [[folder], [String(sum(counts))], [share(counts[0], counts)], [bar(counts)]]));
render();
