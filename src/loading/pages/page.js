// What `theme verify` runs inside a page. It runs in an isolated world, so it sees the page's
// elements and none of the page's scripts, and they cannot see it.

/**
 * @typedef {{ name: string, selectors: string[], scheme: string, values: [name: string, value: string][] }} Theme
 * @typedef {{ text: string, attribute: string, value: string }} Mark A class, an id or an attribute.
 * @typedef {{ element: Element, marks: Mark[] }} Carrier
 * @typedef {{ scope: Document | ShadowRoot, selector: string, declarations: string }} Rule
 */

const root = document.documentElement;
const body = document.body ?? root;

/** Every element, in a fixed order, so that huelint can name one by its number. @type {Element[]} */
const elements = [];
/** @type {Map<Element, number>} */
const numbers = new Map();
/** @type {(Document | ShadowRoot)[]} */
const scopes = [];
/** The rules that use a variable. @type {Rule[]} */
const rules = [];
/** The selectors that name a state. @type {Set<string>} */
const stateSelectors = new Set();

/** @param {Document | ShadowRoot} scope */
function collect(scope) {
  scopes.push(scope);
  for (const element of scope.querySelectorAll(':not(head, head *, script, style, link, template, noscript)')) {
    numbers.set(element, elements.push(element) - 1);
    if (element.shadowRoot) collect(element.shadowRoot);
  }
}

/** @param {Document | ShadowRoot} scope @param {CSSStyleSheet | null} sheet */
function readSheet(scope, sheet) {
  try {
    if (sheet && !sheet.disabled) readRules(scope, sheet.cssRules, '');
  } catch {
    // A sheet from another origin cannot be read, and may style any state.
    stateSelectors.add(':hover, :focus, :focus-within');
  }
}

/** @param {Document | ShadowRoot} scope @param {CSSRuleList} list @param {string} outer */
function readRules(scope, list, outer) {
  for (const rule of list) {
    if (rule instanceof CSSImportRule) readSheet(scope, rule.styleSheet);
    let selector = outer;
    if (rule instanceof CSSStyleRule) {
      selector = outer ? rule.selectorText.replaceAll('&', () => `:is(${outer})`) : rule.selectorText;
      if (/:(hover|focus)/.test(selector)) stateSelectors.add(selector);
    }
    const declarations = selector && 'style' in rule ? /** @type {CSSStyleRule} */ (rule).style.cssText : '';
    if (declarations.includes('var(')) rules.push({ scope, selector, declarations });
    if ('cssRules' in rule) readRules(scope, /** @type {CSSGroupingRule} */ (rule).cssRules, selector);
  }
}

/** A content security policy does not apply to such a sheet. @param {string} css @param {(Document | ShadowRoot)[]} where */
function adopt(css, where = [document]) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  for (const scope of where) scope.adoptedStyleSheets = [...scope.adoptedStyleSheets, sheet];
  return sheet;
}

/** @param {string} css */
function addStyles(css) {
  adopt(css);
}

/** Waits until scripts have stopped building the page, but not for ever. */
function untilQuiet() {
  return new Promise((resolve) => {
    let timer = setTimeout(resolve, 50);
    new MutationObserver(() => {
      clearTimeout(timer);
      timer = setTimeout(resolve, 200);
    }).observe(document, { childList: true, subtree: true });
    setTimeout(resolve, 2000);
  });
}

/** Lets the page's scripts answer a change, and brings every animation to rest. */
async function settle() {
  await new Promise((resolve) => setTimeout(resolve));
  for (const animation of scopes.flatMap((scope) => scope.getAnimations())) {
    try {
      animation.finish();
    } catch {
      // It never ends.
      animation.cancel();
    }
  }
}

// Switching themes

/** @type {Theme[]} */
let themes = [];
/** For each theme, the elements that get its classes and attributes. @type {Carrier[][]} */
let carriers = [];
/** @type {string[]} */
let referenceValues = [];
/** Holds a theme's values on a page that does not answer to its selector. @type {CSSStyleSheet} */
let forced;

const MARK = /([.#])((?:[-\w\u0080-\uffff]|\\.)+)|\[\s*([-\w:]+)\s*(?:[~|^$*]?=\s*(?:"([^"]*)"|'([^']*)'|([^\]\s]+)))?[^\]]*\]/g;

/** `html:where(.dark, .dark *):not(.sepia) #app` gives `html.dark` and `#app`. @param {string} selector */
function compoundsOf(selector) {
  const plain = selector
    .replace(/:(not|has)\((?:[^()]|\([^()]*\))*\)/g, '')
    .replace(/:[-\w]+\(([^(),]*)[^()]*\)/g, '$1');
  return plain.match(/(?:\[[^\]]*\]|[^\s>+~[])+/g) ?? [];
}

/** @param {string} compound @returns {Mark[]} */
function marksOf(compound) {
  return [...compound.matchAll(MARK)].map(([text, sigil, name, attribute, ...values]) => ({
    text,
    attribute: attribute ?? (sigil === '.' ? 'class' : 'id'),
    value: (name ?? values.find((value) => value !== undefined) ?? '').replace(/\\(.)/g, '$1'),
  }));
}

/** @param {Element} element @param {Mark} mark */
const carries = (element, { attribute, value }) =>
  attribute === 'class' ? element.classList.contains(value) : element.hasAttribute(attribute);

/** In `#app.dark` the class switches the theme, and the id only says where. @param {Theme} theme */
function switchesOf({ name, selectors }) {
  const words = name.toLowerCase().split(/[-_ ]/);
  return selectors.flatMap((selector) => {
    const compounds = compoundsOf(selector).map((text) => ({ text, marks: marksOf(text) }));
    /** @param {Mark} mark */
    const isNamed = (mark) => words.some((word) => mark.text.toLowerCase().includes(word));
    const hasNamed = compounds.some(({ marks }) => marks.some(isNamed));
    return compounds.map(({ text, marks }) => {
      const own = marks.filter((mark) => mark.attribute !== 'id' && (!hasNamed || isNamed(mark)));
      return { text, own, anchors: marks.filter((mark) => !own.includes(mark)) };
    });
  }).filter(({ own }) => own.length > 0);
}

function findCarriers() {
  const switches = themes.map(switchesOf);
  const allMarks = switches.flat().flatMap(({ own }) => own);
  // A page may keep its theme on the body or on a wrapper. A dark navigation bar is no wrapper.
  const wrappers = [...body.querySelectorAll(':scope > *, :scope > * > *')].filter((element) =>
    element.clientHeight >= 0.8 * body.clientHeight && element.clientWidth >= 0.8 * body.clientWidth);
  const usual = [root, body, ...wrappers].find((element) => allMarks.some((mark) => carries(element, mark))) ?? root;
  return switches.map((list) => list.map(({ text, own, anchors }) => {
    const named = /^(html|:root)\b/i.test(text) ? root : /^body\b/i.test(text) ? body : undefined;
    const anchored = anchors.length > 0 ? document.querySelector(anchors.map((mark) => mark.text).join('')) : null;
    const element = named ?? anchored ?? usual;
    return { element, marks: [...own, ...anchors.filter((mark) => !element.matches(mark.text))] };
  }));
}

/** @param {Element} element @param {Mark} mark @param {boolean} isOn */
function setMark(element, { attribute, value }, isOn) {
  if (attribute === 'class') element.classList.toggle(value, isOn);
  else if (isOn) element.setAttribute(attribute, value);
  else if (element.getAttribute(attribute) === value) element.removeAttribute(attribute);
}

/** What the page has for each token that some theme changes; empty where it has nothing. */
function tokenValues() {
  const places = new Set([body, ...body.children, ...carriers.flat().map(({ element }) => element)]);
  const styles = [...places].slice(0, 8).map((element) => getComputedStyle(element));
  const names = new Set(themes.flatMap(({ values }) => values.map(([name]) => name)));
  return [...names].map((name) => {
    const value = styles.map((style) => style.getPropertyValue(name)).join('');
    if (!value.includes('light-dark(')) return value;
    const scheme = getComputedStyle(body).colorScheme;
    return value + scheme + (/light.*dark|dark.*light/.test(scheme) && matchMedia('(prefers-color-scheme: dark)').matches);
  });
}

/**
 * @param {{ themes: Theme[], addedTheme: string | null }} settings
 * @returns {Promise<{ hasTokens: boolean, stateSelectors: string[] }>}
 */
async function start(settings) {
  await untilQuiet();
  collect(document);
  themes = settings.themes;
  carriers = findCarriers();
  const hasTokens = tokenValues().some(Boolean);
  if (settings.addedTheme && !hasTokens) adopt(settings.addedTheme);
  for (const scope of scopes) for (const sheet of [...scope.styleSheets, ...scope.adoptedStyleSheets]) readSheet(scope, sheet);
  adopt('@layer huelint { *, ::before, ::after { transition: none !important; content-visibility: visible !important } }', scopes);
  // The head is never drawn, so it can be asked for the colour of the bare canvas.
  adopt('head { background-color: Canvas !important }');
  forced = adopt('');
  return { hasTokens: hasTokens || tokenValues().some(Boolean), stateSelectors: [...stateSelectors] };
}

/**
 * Theme 0 is the reference, and is switched to first.
 * @param {number} index @returns {Promise<{ canvas: string, isForced: boolean }>}
 */
async function switchTo(index) {
  forced.replaceSync('');
  for (const { element, marks } of carriers.flat()) {
    for (const holder of [root, body, element]) marks.forEach((mark) => setMark(holder, mark, false));
  }
  for (const { element, marks } of carriers[index]) marks.forEach((mark) => setMark(element, mark, true));
  await settle();
  const values = tokenValues();
  if (index === 0) referenceValues = values;
  const isForced = index > 0 && values.some(Boolean) && values.every((value, at) => value === referenceValues[at]);
  if (isForced) {
    forced.replaceSync(':root, body, body > * {}');
    const { style } = /** @type {CSSStyleRule} */ (forced.cssRules[0]);
    if (values.some((value) => value.includes('light-dark('))) style.setProperty('color-scheme', themes[index].scheme, 'important');
    for (const [name, value] of themes[index].values) style.setProperty(name, value, 'important');
    await settle();
  }
  return { canvas: document.head ? getComputedStyle(document.head).backgroundColor : 'white', isForced };
}

// Undefined variables

/** @param {Element} element */
const labelOf = (element) => [element.localName + (element.id && `#${element.id}`), ...element.classList].join('.');

/** @param {Element} element */
function rectOf(element) {
  const { left, top, width, height } = element.getBoundingClientRect();
  return [left + scrollX, top + scrollY, width, height];
}

/** An empty value, as in `--ring: ;`, is defined. @param {Element} element @param {string} pseudo @param {string} name */
const isDefined = (element, pseudo, name) =>
  getComputedStyle(element, pseudo).getPropertyValue(name) !== '' || element.computedStyleMap().has(name);

/**
 * The variables without a fallback in a block, each with those that it is the fallback of:
 * `color: var(--a, var(--b))` gives `color` and `['--a', '--b']`.
 * @param {string} declarations
 */
function neededIn(declarations) {
  const code = declarations.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, '""');
  return code.split(';').flatMap((declaration) => {
    const property = declaration.split(':', 1)[0].trim();
    // A custom property does no harm until another property uses it.
    const chains = property.startsWith('--') ? [] : declaration.match(/(?:var\(\s*--[^\s,()]+\s*,\s*)*var\(\s*--[^\s,()]+\s*\)/g);
    return (chains ?? []).map((chain) => ({ property, names: /** @type {string[]} */ (chain.match(/--[^\s,()]+/g)) }));
  });
}

/** The drawn elements that a rule selects, with the pseudo-element that it styles. @param {Rule} rule */
function selectedBy({ scope, selector }) {
  const pseudo = selector.match(/::(before|after)/)?.[0] ?? '';
  try {
    const found = [...scope.querySelectorAll(selector.replace(/(^|[\s,>+~])?::(before|after)/g, (_, gap) => (gap === undefined ? '' : `${gap}*`)))];
    if (scope instanceof ShadowRoot && selector === ':host') found.push(scope.host);
    return { pseudo, found };
  } catch {
    // A selector for a stylesheet alone, such as one in @scope that begins with a combinator.
    return { pseudo, found: [] };
  }
}

/** Uses of a variable where it has no value. Whether the use wins the cascade is for huelint to ask. */
function undefinedVariables() {
  /** @type {Map<string, { rule: string, property: string, name: string, pseudo: string, label: string, elements: [number, number[]][] }>} */
  const groups = new Map();
  /** @type {Map<string, boolean>} */
  const onRoot = new Map();
  /** @param {string} name */
  const isOnRoot = (name) => onRoot.get(name) ?? onRoot.set(name, isDefined(root, '', name)).get(name);
  /** @param {string} rule @param {string} declarations @param {() => { pseudo: string, found: Element[] }} select */
  const check = (rule, declarations, select) => {
    const needed = neededIn(declarations).filter(({ names }) => !names.some(isOnRoot));
    if (needed.length === 0) return;
    const { pseudo, found } = select();
    for (const element of found) {
      const number = numbers.get(element);
      if (number === undefined || !element.checkVisibility()) continue;
      for (const { property, names } of needed) {
        // With the theme on the body, `html, body { color: var(--text) }` is as good as `body`.
        const holder = element === root && found.includes(body) ? body : element;
        if (names.some((name) => isDefined(holder, pseudo, name))) continue;
        const [name, label] = [names[names.length - 1], labelOf(element) + pseudo];
        const key = [rule, property, name, element.localName, element.getAttribute('class')].join('\n');
        const group = groups.get(key) ?? { rule, property, name, pseudo: pseudo.slice(2), label, elements: [] };
        groups.set(key, group);
        group.elements.push([number, rectOf(element)]);
      }
    }
  };
  rules.forEach((rule, index) => check(String(index), rule.declarations, () => selectedBy(rule)));
  for (const element of scopes.flatMap((scope) => [...scope.querySelectorAll('[style*="var("]')])) {
    const style = element.getAttribute('style') ?? '';
    check(style, style, () => ({ pseudo: '', found: [element] }));
  }
  return [...groups.values()];
}

// Placeholders

/** The browser's own colour for them, which is the same in every theme and nobody's fault. */
const PLACEHOLDER_GREY = 'rgb(117, 117, 117)';

/** The bounds and colour of each placeholder that shows. A snapshot of the page leaves them out. */
function placeholders() {
  const fields = scopes.flatMap((scope) => [...scope.querySelectorAll('[placeholder]:placeholder-shown')]);
  return fields.filter((field) => field.getAttribute('placeholder')?.trim()).flatMap((field) => {
    const { color, opacity } = getComputedStyle(field, '::placeholder');
    return color === PLACEHOLDER_GREY ? [] : [[rectOf(field), color, Number(opacity)]];
  });
}

// Recording colours

/** @type {[element: number, pseudo: string][]} */
let recorded = [];

/** Each element and pseudo-element, with a path such as `html>body>ul>li:3::before` that holds no text of the page. */
function listElements() {
  /** @type {Map<Node | null, { path: string, counts: Map<string, number> }>} */
  const parents = new Map([[document, { path: '', counts: new Map() }]]);
  const listed = elements.flatMap((element, number) => {
    const parent = parents.get(element.parentNode);
    if (!parent) return [];
    const count = (parent.counts.get(element.localName) ?? 0) + 1;
    parent.counts.set(element.localName, count);
    const path = parent.path + element.localName + (count > 1 ? `:${count}` : '');
    parents.set(element, { path: `${path}>`, counts: new Map() });
    if (element.shadowRoot) parents.set(element.shadowRoot, { path: `${path}>>`, counts: new Map() });
    const pseudos = ['::before', '::after'].filter((pseudo) => getComputedStyle(element, pseudo).content !== 'none');
    if (element.hasAttribute('placeholder')) pseudos.push('::placeholder');
    return ['', ...pseudos].map((pseudo) => ({ number, pseudo, path: path + pseudo, label: labelOf(element) + pseudo }));
  });
  recorded = listed.map(({ number, pseudo }) => [number, pseudo]);
  return listed;
}

/** The distinct lists of values, and which of them each listed element has. @param {string[]} properties */
function colors(properties) {
  /** @type {Map<string, number>} */
  const distinct = new Map();
  const indexes = recorded.map(([number, pseudo]) => {
    const style = getComputedStyle(elements[number], pseudo);
    // A URL is no colour, changes with the port, and may hold a secret.
    const values = properties.map((name) => style.getPropertyValue(name)).join('\n').replace(/url\("(?:[^"\\]|\\.)*"\)/g, 'url()');
    if (!distinct.has(values)) distinct.set(values, distinct.size);
    return distinct.get(values);
  });
  return { lists: [...distinct.keys()].map((values) => values.split('\n')), indexes };
}

Object.assign(globalThis, {
  huelint: { start, addStyles, switchTo, undefinedVariables, placeholders, listElements, colors, element: (/** @type {number} */ number) => elements[number] },
});
