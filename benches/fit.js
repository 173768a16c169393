#!/usr/bin/env node
// Fits the weights in src/judging/choose/weights.rs. See docs/choosing-tokens.md.
//
// Usage: fit.js [--write] [--cache FOLDER] PROJECTS
// PROJECTS is a folder of projects that each have a huelint.json. Nothing in them is changed.
// Some features depend on which token the weights pick, so build and fit again until they settle.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { fit, probabilities } from './logit.js';

/** @typedef {{ name: string, look: string, features: number[], uses: number[] }} Candidate */
/** One line of what src/front/examples.rs prints. `was` is null for a literal that the authors kept.
 * @typedef {{ candidates: Candidate[], fixable: string | null, stage: string, was: string | null,
 *   obstacle: string | null, place: string }} Line */
/** @typedef {Line & { project: number, weight: number }} Example */

const TABLE = new URL('../src/judging/choose/weights.rs', import.meta.url);
const ROW = /^( {4}(\w+)) +(-?\d+\.\d+)( {2}".*)$/gm;
const RANKING = ['BY_NAMES', 'USES_IN_ROLE', 'USES_IN_FILE', 'USES_IN_COMPONENT', 'USES_OTHERWISE'];
/** Their weights are set by hand: weights.rs says why. */
const SET = /^(Stated|VariesUnsupported|PlainUnsupported|SurfaceIsBackground)/;
/** A large project counts as this many choices in each stage, so that it does not drown the rest. */
const MOST_CHOICES = 300;
/** Many literals are oversights, so one counts as only this much of a choice to keep it. */
const KEPT_WEIGHT = 1.5;
/** How much it counts that, without the authors' token, no other of its value would have been right. */
const ABSENT_WEIGHT = 0.25;
const FOLDS = 5;

const { values, positionals: [folder] } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' }, cache: { type: 'string' } } });
if (!folder) {
  console.error('usage: fit.js [--write] [--cache FOLDER] PROJECTS');
  process.exit(1);
}
const binary = path.resolve(process.env.HUELINT ?? 'target/release/huelint');
const source = fs.readFileSync(TABLE, 'utf8');
const rows = [...source.matchAll(ROW)].map(([, , name, weight]) => ({ name, weight: +weight, sign: weight.startsWith('-') ? -1 : 1 }));
const indexOf = (/** @type {string} */ name) => rows.findIndex((row) => row.name === name);
const constant = (/** @type {string} */ name) => Number(source.match(new RegExp(`${name}: f32 = ([-\\d.]+)`))?.[1]);
const [VARIES, STEADY_HUE, FIRST_PRECEDENT] = ['Varies', 'SteadyHue', 'ChosenOnce'].map(indexOf);
const OF_RIVALS = ['RivalHasState', 'RivalIsNamed', 'RivalIsGeneral', 'RivalHasRole', 'RivalIsPlainer', 'RivalMeansIt'].map(indexOf);
const [THRESHOLD, SHARE_OF_KEEP, SUITS_FROM] = ['THRESHOLD', 'SHARE_OF_KEEP', 'SUITS_FROM'].map(constant);
const varies = (/** @type {Candidate} */ candidate) => candidate.features.includes(VARIES);

/** @param {string} name @returns {Line[]} */
function dump(name) {
  const cached = values.cache && path.join(values.cache, `${name}.jsonl`);
  const text = cached && fs.existsSync(cached) ? fs.readFileSync(cached, 'utf8')
    : execFileSync(binary, ['--offline'], { cwd: path.join(folder, name), env: { ...process.env, HUELINT_EXAMPLES: '1' }, encoding: 'utf8', maxBuffer: 1 << 29, stdio: ['ignore', 'pipe', 'ignore'] });
  if (cached) fs.writeFileSync(cached, text);
  return text.split('\n').filter(Boolean).map((line) => JSON.parse(line));
}

/** The places where only the choice stands between a literal and a safe fix.
 * @param {string} name @param {number} project @returns {Example[]} */
function examplesOf(name, project) {
  const lines = dump(name).filter(({ obstacle, was, candidates }) => !obstacle && (!was || candidates.some((own) => own.name === was)));
  const choices = lines.filter(({ stage, was }) => stage === 'new' && was).length;
  const share = Math.min(1, MOST_CHOICES / choices);
  return lines.map((line) => ({ ...line, project, weight: share * (line.was ? 1 : KEPT_WEIGHT) }));
}

/** The options are the candidates and then the literal. Half of an example's weight is for the very
 * token, and half for anything that renders like it in every theme.
 * @param {Example} example @returns {import('./logit.js').Choice} */
function asChoice({ candidates, was, weight }) {
  const looks = [...candidates.map((own) => (varies(own) ? own.look : 'literal')), 'literal'];
  const chosen = was ? candidates.findIndex((own) => own.name === was) : candidates.length;
  const alike = looks.flatMap((look, index) => (look === looks[chosen] ? [index] : []));
  return { options: [...candidates.map(({ features }) => ({ features })), { features: [] }], answers: [[chosen], alike], weight };
}

/** The same place in a theme that lacks the authors' token. What is left equals it by chance.
 * @param {Example} example @returns {Example[]} */
function withoutAnswer(example) {
  const { candidates, was, stage, weight } = example, look = candidates.find((own) => own.name === was)?.look;
  const others = candidates.filter((own) => own.look !== look)
    .map((own) => ({ ...own, features: own.features.filter((index) => !OF_RIVALS.includes(index)) }));
  return was && stage === 'new' && others.length ? [{ ...example, candidates: others, was: null, weight: weight * ABSENT_WEIGHT }] : [];
}

/** The same choice as an order of suggestions. @param {Example} example @param {number[]} weights */
function asRanking({ candidates, was, weight }, weights) {
  const byNames = (/** @type {Candidate} */ { features }) => features.reduce((sum, index) => sum + (index < FIRST_PRECEDENT ? weights[index] : 0), 0);
  const options = candidates.map((own) => ({ features: RANKING.map((_, index) => index), amounts: [byNames(own), ...own.uses.map(Math.log1p)] }));
  return { options, answers: [[candidates.findIndex((own) => own.name === was)]], weight };
}

/** @param {Example[]} examples */
function fitBoth(examples) {
  const weights = fit([...examples, ...examples.flatMap(withoutAnswer)].map(asChoice), rows.map((row) => (SET.test(row.name) ? { fixed: row.weight } : { sign: row.sign })));
  const contested = examples.filter(({ was, stage, candidates }) => was && stage !== 'new' && candidates.length > 1);
  return { weights, ranking: fit(contested.map((example) => asRanking(example, weights)), RANKING.map(() => ({}))) };
}

/** What huelint would do with these weights, as in decide.rs.
 * @param {Example} example @param {ReturnType<typeof fitBoth>} model */
function outcome(example, { weights, ranking }) {
  const { candidates, fixable, was } = example, shares = probabilities(asChoice(example).options, weights);
  const keep = shares[candidates.length], best = candidates.find((own) => own.look === fixable);
  const share = candidates.reduce((sum, own, index) => sum + (own.look === fixable ? shares[index] : 0), 0);
  const order = probabilities(asRanking(example, weights).options, ranking);
  const wanted = candidates.find((own) => own.name === was)?.look;
  const suits = (/** @type {string | null} */ look) => candidates.some((own, index) => (look ?? own.look) === own.look
    && (!own.features.includes(indexOf('RoleWrong')) || own.features.includes(indexOf('Chosen')))
    && Math.log(shares[index] / keep) >= (own.features.includes(STEADY_HUE) ? 0 : SUITS_FROM));
  return {
    ...example,
    isQuiet: !suits(fixable),
    certainty: best && suits(fixable) ? share / (1 - (varies(best) ? 1 - SHARE_OF_KEEP : 1) * keep) : 0,
    isRight: fixable === wanted,
    isChanged: !!best && varies(best),
    isFirst: candidates[order.indexOf(Math.max(...order))].look === wanted,
  };
}

/** @template {{ weight: number }} T @param {T[]} all @param {(own: T) => boolean} test */
function percent(all, test) {
  const sum = (/** @type {T[]} */ some) => some.reduce((total, { weight }) => total + weight, 0);
  return `${(100 * sum(all.filter(test)) / sum(all)).toFixed(1)}%`;
}

/** @param {ReturnType<typeof outcome>[]} outcomes @param {number} threshold */
function report(outcomes, threshold) {
  console.log(`\nsafe from ${threshold}${threshold === THRESHOLD ? ', as now' : ''}`);
  for (const stage of new Set(outcomes.map((own) => own.stage))) {
    const [used, kept] = [true, false].map((isUse) => outcomes.filter((own) => own.stage === stage && !!own.was === isUse));
    const isFixed = (/** @type {{ certainty: number }} */ own) => own.certainty >= threshold;
    console.log(`  ${stage.padEnd(7)} fixes right ${percent(used.filter(isFixed), (own) => own.isRight)},`,
      `restored ${percent(used, (own) => isFixed(own) && own.isRight)}, first ${percent(used, (own) => (isFixed(own) ? own.isRight : own.isFirst))},`,
      `quiet ${percent(used, (own) => own.isQuiet)};`,
      `of the authors' literals themed ${percent(kept, (own) => isFixed(own) && own.isChanged)}, quiet ${percent(kept, (own) => own.isQuiet)}`);
  }
}

/** @param {ReturnType<typeof fitBoth>} model */
function write({ weights, ranking }) {
  let text = source.replace(ROW, (_, start, name, __, rest) => {
    const index = indexOf(name), number = `${rows[index].sign < 0 ? '-' : ''}${Math.abs(weights[index]).toFixed(2)}`;
    return `${start}${number.padStart(30 - start.length)}${rest}`;
  });
  for (const [index, name] of RANKING.entries()) text = text.replace(new RegExp(`(?<=${name}: f32 = )[-\\d.]+`), ranking[index].toFixed(2));
  fs.writeFileSync(TABLE, text);
}

const projects = fs.readdirSync(folder).sort().filter((name) => fs.existsSync(path.join(folder, name, 'huelint.json')));
const examples = projects.flatMap(examplesOf), whole = examples.filter(({ stage }) => stage === 'new');
console.log(`${new Set(whole.map(({ project }) => project)).size} projects, ${whole.filter(({ was }) => was).length} uses, ${whole.filter(({ was }) => !was).length} literals.`,
  'Each is judged by weights that were fitted without its project.');
const outcomes = Array.from({ length: FOLDS }, (_, fold) => {
  const model = fitBoth(examples.filter(({ project }) => project % FOLDS !== fold));
  return examples.filter(({ project }) => project % FOLDS === fold).map((example) => outcome(example, model));
}).flat();
for (const threshold of new Set([0.8, 0.9, THRESHOLD].sort())) report(outcomes, threshold);
if (values.write) write(fitBoth(examples));
