// How a page chooses among the themes.
import type { Theme } from './theme.js';

export const COOKIE = 'theme';

/** The attribute of the root element that the selector tests, and its value for each theme. */
export function switchOf({ selector, themes }: Theme): { attribute: string; values: [name: string, value: string][] } {
  const byClass = /^(?::root|html)?\.([\w-]*\{name\}[\w-]*)$/.exec(selector);
  const byAttribute = /^(?::root|html)?\[([\w-]+)=["']?([\w-]*\{name\}[\w-]*)["']?\]$/.exec(selector);
  const [attribute, pattern] = byClass ? ['class', byClass[1]] : [byAttribute?.[1], byAttribute?.[2]];
  if (!attribute || !pattern) {
    throw new Error(`huelint: a script cannot switch the selector ${selector}; use one class or one attribute of <html>`);
  }
  return { attribute, values: themes.map(({ name }) => [name, pattern.replace('{name}', () => name)]) };
}

/** It is written as text, since a bundler may rewrite a function so that it no longer stands alone. */
export function scriptFor(theme: Theme): string {
  const { attribute, values } = switchOf(theme);
  const first = (isDark: boolean) => (theme.themes.find((own) => own.isDark === isDark) ?? theme.themes[0])?.name;
  const data = JSON.stringify([attribute, values, first(false), first(true)]).replaceAll('<', '\\u003c');
  return `((attribute,values,light,dark)=>{
const root=document.documentElement,all=new Map(values),system=matchMedia("(prefers-color-scheme: dark)");
let saved;try{saved=decodeURIComponent(/(?:^|; )${COOKIE}=([^;]*)/.exec(document.cookie)[1])}catch{}
const apply=()=>{const value=all.get(saved)??all.get(system.matches?dark:light);
if(attribute==="class")all.forEach(own=>root.classList.toggle(own,own===value));else root.setAttribute(attribute,value)};
window.setTheme=name=>{saved=name;apply();document.cookie="${COOKIE}="+encodeURIComponent(name??"")+";path=/;samesite=lax;max-age="+(name?31536e3:0)};
system.addEventListener("change",apply);apply()})(...${data})`;
}
