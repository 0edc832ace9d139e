// Round numbers for axes and rulers.

// roundStep returns the least of 1, 2, 5, 10, 20… and their tenths that is at least x.
function roundStep(x) {
  const power = 10 ** Math.floor(Math.log10(x));
  return power * [1, 2, 5, 10].find(n => n * power >= x);
}

// multiples lists those of a step from low to high.
function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  return Array.from({length: Math.floor(high / step + 1e-9) - first + 1}, (_, i) => (first + i) * step);
}
