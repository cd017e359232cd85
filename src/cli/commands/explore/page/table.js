// The results that kinstab has computed. The page only looks them up; explore.c has the layout.

/**
 * @typedef {'kn' | 'dt' | 'theta'} Slider
 * @typedef {'scheme' | 'model' | 'stress'} Switch
 *
 * A slider counts its steps from the value 1, and one step past the end of dt is the steady
 * iteration. A switch holds the place of its word.
 * @typedef {Record<Slider | Switch, number>} Point
 *
 * @typedef {{name: string, label: string, summary: string, colour: string, dashes: number[]}} Scheme
 *
 * @typedef {object} Table
 * @property {string} version
 * @property {number} steps in a decade
 * @property {Record<Slider, number[]>} sliders the first and the last step
 * @property {Scheme[]} schemes
 * @property {string[]} models
 * @property {string[]} stresses
 * @property {number[]} layers by scheme, model and stress form
 * @property {number} columns
 * @property {number} rows
 * @property {number} recordSize
 * @property {string} records
 * @property {number} tolerance
 * @property {{upTo: number, colour: string}[]} bands
 * @property {string} unstable its colour on a map
 * @property {string} shade its colour behind curves
 *
 * @typedef {object} Result
 * @property {number} rate NaN if there is none
 * @property {number} gap 1 - rate
 * @property {number} iterations
 * @property {boolean} singular
 * @property {string} stability
 * @property {string} mode
 * @property {number} moments bits for density, velocity, temperature and heat flux
 * @property {number[][]} eigenvalues
 */

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Table} */
const TABLE = JSON.parse(element('table').textContent || '');

const RECORDS = (() => {
  const text = atob(TABLE.records);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new DataView(bytes.buffer);
})();

/** @type {Slider[]} */
const SLIDERS = ['kn', 'dt', 'theta'];
/** @type {Switch[]} */
const SWITCHES = ['scheme', 'model', 'stress'];
const WORDS = {scheme: TABLE.schemes.map(s => s.name), model: TABLE.models, stress: TABLE.stresses};
const STEADY = TABLE.sliders.dt[1] + 1;

/** The steps of δΔt in the first column, and of θ/δ in the first row. */
const FIRST_COLUMN = TABLE.sliders.dt[0] - TABLE.sliders.kn[1];
const FIRST_ROW = TABLE.sliders.theta[0] + TABLE.sliders.kn[0];

/** @param {Point} point @param {Slider} slider */
function valueAt(point, slider) {
  return slider === 'dt' && point.dt === STEADY ? Infinity : 10 ** (point[slider] / TABLE.steps);
}

/** @param {Point} point */
function layerOf({scheme, model, stress}) {
  return TABLE.layers[(scheme * TABLE.models.length + model) * TABLE.stresses.length + stress];
}

/** @param {Point} point */
function stressMatters(point) {
  return layerOf({...point, stress: 0}) !== layerOf({...point, stress: 1});
}

/** @param {Point} point */
function cellOf({kn, dt, theta}) {
  return {
    column: dt === STEADY ? TABLE.columns - 1 : dt - kn - FIRST_COLUMN,
    row: theta + kn - FIRST_ROW,
  };
}

/** @param {number} layer @param {number} row @param {number} column */
function recordAt(layer, row, column) {
  return ((layer * TABLE.rows + row) * TABLE.columns + column) * TABLE.recordSize;
}

/** @param {number} record */
function rateOf(record) {
  return RECORDS.getFloat32(record, true);
}

/** @param {number} record */
function stabilityOf(record) {
  return ['undecided', 'stable', 'unstable'][RECORDS.getUint8(record + 12) >> 2 & 3];
}

/** @param {Point} point @returns {Result} */
function lookUp(point) {
  const {row, column} = cellOf(point);
  const record = recordAt(layerOf(point), row, column);
  const rate = rateOf(record), flags = RECORDS.getUint8(record + 12);
  /** @param {number} n */
  const part = n => rate * RECORDS.getInt16(record + 14 + 2 * n, true) / 0x7fff;
  return {
    rate,
    gap: RECORDS.getFloat32(record + 4, true),
    iterations: RECORDS.getFloat32(record + 8, true),
    singular: flags >> 4 === 2,
    stability: stabilityOf(record),
    mode: ['mixed', 'longitudinal', 'transverse'][flags & 3],
    moments: RECORDS.getUint8(record + 13),
    eigenvalues: Array.from({length: isNaN(rate) ? 0 : 8}, (_, n) => [part(2 * n), part(2 * n + 1)]),
  };
}
