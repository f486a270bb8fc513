// All eigenvalues and eigenvectors of a symmetric matrix: Householder's reduction to three
// diagonals, then QL steps with implicit shifts. Golub and Van Loan, Matrix Computations, §8.3.
// At 50 × 50 it is several times faster than Jacobi's rotations, which matrix.ts uses for small ones.

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

interface Tridiagonal {
  diagonal: Float64Array;
  /** `beside[k]` joins k and k + 1. */
  beside: Float64Array;
  /** The orthonormal vectors in whose terms the matrix is tridiagonal. */
  basis: Float64Array[];
}

const MOST_STEPS = 60;

/** Largest value first. The rows of `symmetric` are overwritten. */
export function eigenpairs(symmetric: Float64Array[]): Eigenpair[] {
  const form = tridiagonal(symmetric);
  for (let k = 0; k < symmetric.length; k++) settle(form, k);
  const pairs = form.basis.map((vector, k) => ({ value: form.diagonal[k], vector }));
  return pairs.sort((a, b) => b.value - a.value);
}

/** The sum of products, from position `from` on. */
export function dot(a: Float64Array, b: Float64Array, from = 0): number {
  let sum = 0;
  for (let i = from; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function tridiagonal(a: Float64Array[]): Tridiagonal {
  const size = a.length;
  const beside = new Float64Array(size);
  const w = new Float64Array(size);
  // Reflection k is I − vv', with v of length √2. Its v is kept in row k, after the diagonal.
  for (let k = 0; k < size - 1; k++) {
    const v = a[k];
    const next = k + 1;
    const length = Math.sqrt(dot(v, v, next));
    if (length === 0) continue;
    beside[k] = v[next] > 0 ? -length : length;
    v[next] -= beside[k];
    const factor = Math.sqrt(2 / dot(v, v, next));
    for (let i = next; i < size; i++) v[i] *= factor;
    for (let i = next; i < size; i++) w[i] = dot(a[i], v, next);
    const half = dot(w, v, next) / 2;
    for (let i = next; i < size; i++) w[i] -= half * v[i];
    for (let i = next; i < size; i++) {
      const row = a[i];
      for (let j = next; j < size; j++) row[j] -= v[i] * w[j] + w[i] * v[j];
    }
  }
  const basis = a.map((_, i) => {
    const vector = new Float64Array(size);
    vector[i] = 1;
    for (let k = i - 1; k >= 0; k--) {
      const v = a[k];
      const along = dot(vector, v, k + 1);
      for (let j = k + 1; j < size; j++) vector[j] -= along * v[j];
    }
    return vector;
  });
  return { diagonal: Float64Array.from(a, (row, k) => row[k]), beside, basis };
}

/** Rotate until the entry beside `first` has vanished, which leaves an eigenvalue at `first`. */
function settle({ diagonal, beside, basis }: Tridiagonal, first: number): void {
  const negligible = (k: number) =>
    Math.abs(beside[k]) <= Number.EPSILON * (Math.abs(diagonal[k]) + Math.abs(diagonal[k + 1]));
  for (let step = 0; step < MOST_STEPS; step++) {
    let last = first;
    while (last < diagonal.length - 1 && !negligible(last)) last++;
    if (last === first) return;
    // Wilkinson's shift: the eigenvalue of the leading 2 × 2 block that is nearer its first entry.
    const ratio = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
    const root = Math.hypot(ratio, 1);
    const shift = diagonal[first] - beside[first] / (ratio + (ratio < 0 ? -root : root));
    let pivot = diagonal[last] - shift;
    let sin = 1;
    let cos = 1;
    let carried = 0;
    for (let k = last - 1; k >= first; k--) {
      const bulge = sin * beside[k];
      const kept = cos * beside[k];
      const radius = Math.sqrt(bulge * bulge + pivot * pivot);
      beside[k + 1] = radius;
      sin = radius === 0 ? 0 : bulge / radius;
      cos = radius === 0 ? 1 : pivot / radius;
      const below = diagonal[k + 1] - carried;
      const mixed = (diagonal[k] - below) * sin + 2 * cos * kept;
      carried = sin * mixed;
      diagonal[k + 1] = below + carried;
      pivot = cos * mixed - kept;
      rotate(basis[k], basis[k + 1], cos, sin);
    }
    diagonal[first] -= carried;
    beside[first] = pivot;
    beside[last] = 0;
  }
}

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < a.length; i++) {
    const first = a[i];
    a[i] = cos * first - sin * b[i];
    b[i] = sin * first + cos * b[i];
  }
}
