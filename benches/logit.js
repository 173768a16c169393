// A conditional logit: of several options, each is picked with odds of e to its score, and a score is
// the sum of the weights of the option's features.

/** `amounts` says how much of each feature it has; without them it has one of each.
 * @typedef {{ features: number[], amounts?: number[] }} Option */
/** Each answer lists the options that count as right, and the answers share the weight equally.
 * @typedef {{ options: Option[], answers: number[][], weight: number }} Choice */
/** @typedef {{ sign?: number, fixed?: number }} Constraint */

const ROUNDS = 8;
const STEP = 0.5;
/** Pulls each weight towards 0 as hard as this many examples would, so that rare features stay small. */
const SHRINKAGE = 3;

/** @param {Option[]} options @param {number[]} weights */
export function probabilities(options, weights) {
  const scores = options.map(({ features, amounts }) => features.reduce((sum, feature, index) => sum + weights[feature] * (amounts?.[index] ?? 1), 0));
  const highest = Math.max(...scores), odds = scores.map((score) => Math.exp(score - highest));
  const total = odds.reduce((sum, own) => sum + own);
  return odds.map((own) => own / total);
}

/** Adds the slope of one choice's log-likelihood to `slope`.
 * @param {Choice} choice @param {number[]} weights @param {number[]} slope */
function addSlope({ options, answers, weight }, weights, slope) {
  const shares = probabilities(options, weights), pulls = shares.map((share) => -share);
  for (const answer of answers) {
    const together = answer.reduce((sum, index) => sum + shares[index], Number.MIN_VALUE);
    for (const index of answer) pulls[index] += shares[index] / together / answers.length;
  }
  options.forEach(({ features, amounts }, option) => features.forEach((feature, index) => {
    slope[feature] += weight * pulls[option] * (amounts?.[index] ?? 1);
  }));
}

/** The likeliest weights, by AdaGrad. The same choices always give the same weights.
 * @param {Choice[]} choices @param {Constraint[]} constraints One for each feature. */
export function fit(choices, constraints) {
  const weights = constraints.map(({ fixed }) => fixed ?? 0), squares = weights.map(() => 1e-6);
  // Every batch takes choices at even steps, and so has some of each project.
  const batches = Math.min(101, choices.length);
  for (let step = 0; step < ROUNDS * batches; step++) {
    const slope = weights.map((weight) => -SHRINKAGE * weight / batches);
    for (let index = step % batches; index < choices.length; index += batches) addSlope(choices[index], weights, slope);
    for (const [feature, { sign, fixed }] of constraints.entries()) {
      squares[feature] += slope[feature] ** 2;
      const moved = weights[feature] + STEP * slope[feature] / Math.sqrt(squares[feature]);
      weights[feature] = fixed ?? (moved * (sign ?? 0) < 0 ? 0 : moved);
    }
  }
  return weights;
}
