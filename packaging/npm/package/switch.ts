// How a page chooses among the themes.
import type { Theme } from './theme.js';

export const COOKIE = 'theme';

export interface ScriptOptions {
  /**
   * A class or an attribute that `<html>` also has in every dark theme, such as `[data-mode=dark]`.
   * In a project with Tailwind the default is `.dark`, for its `dark:` classes. False sets none.
   */
  darkSelector?: string | false;
}

/** The attribute of the root element that a selector tests, and the value that it asks for. */
function testIn(selector: string): [attribute: string, value: string] {
  const byClass = /^(?::root|html)?\.([\w{}-]+)$/.exec(selector);
  if (byClass) return ['class', byClass[1]];
  const byAttribute = /^(?::root|html)?\[([\w-]+)=["']?([\w{}-]+)["']?\]$/.exec(selector);
  if (byAttribute) return [byAttribute[1], byAttribute[2]];
  throw new Error(`huelint: a script cannot switch the selector ${selector}; use one class or one attribute of <html>`);
}

/** The attribute that selects a theme, and its value for each. */
export function switchOf({ selector, themes }: Theme): { attribute: string; values: [name: string, value: string][] } {
  const [attribute, pattern] = testIn(selector);
  return { attribute, values: themes.map(({ name }) => [name, pattern.replace('{name}', () => name)]) };
}

/** The attribute and the value that say "dark", unless setting them would select another theme. */
function darkMark(theme: Theme, { darkSelector = theme.usesTailwind && '.dark' }: ScriptOptions): [attribute: string, value: string] | undefined {
  if (!darkSelector) return undefined;
  const [attribute, value] = testIn(darkSelector);
  const own = switchOf(theme);
  const isTaken = attribute === own.attribute && (attribute !== 'class' || own.values.some(([, other]) => other === value));
  return isTaken ? undefined : [attribute, value];
}

/** It is written as text, since a bundler may rewrite a function so that it no longer stands alone. */
export function scriptFor(theme: Theme, options: ScriptOptions): string {
  const { attribute, values } = switchOf(theme);
  const first = (isDark: boolean) => (theme.themes.find((own) => own.isDark === isDark) ?? theme.themes[0])?.name;
  const darkNames = theme.themes.filter(({ isDark }) => isDark).map(({ name }) => name);
  const data = JSON.stringify([attribute, values, first(false), first(true), darkNames, darkMark(theme, options)]).replaceAll('<', '\\u003c');
  return `((attribute,values,light,dark,darkNames,mark)=>{
const root=document.documentElement,all=new Map(values),system=matchMedia("(prefers-color-scheme: dark)");
let saved;try{saved=decodeURIComponent(/(?:^|; )${COOKIE}=([^;]*)/.exec(document.cookie)[1])}catch{}
const set=(key,value,on)=>key==="class"?root.classList.toggle(value,on):on?root.setAttribute(key,value):root.removeAttribute(key);
const apply=()=>{const name=all.has(saved)?saved:system.matches?dark:light,value=all.get(name);
if(attribute==="class")all.forEach(own=>set(attribute,own,own===value));else set(attribute,value,true);
if(mark)set(...mark,darkNames.includes(name))};
window.setTheme=name=>{saved=name;apply();document.cookie="${COOKIE}="+encodeURIComponent(name??"")+";path=/;samesite=lax;max-age="+(name?31536e3:0)};
system.addEventListener("change",apply);apply()})(...${data})`;
}
