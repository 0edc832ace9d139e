// The paths between places, in metres: along the streets where those are known.

// unpack turns a first point and its steps into points.
function unpack(steps) {
  const points = [];
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) points.push({x: x += steps[i], y: y += steps[i + 1]});
  return points;
}

// courseOf returns the path of a route from one place to the next. It is straight if no other is known.
function courseOf({courses, places}, [from, to]) {
  const forth = courses[[from, to]], back = courses[[to, from]];
  return forth ? unpack(forth) : back ? unpack(back).reverse() : [places[from], places[to]];
}

// driveOf returns the path of a bus off its route, or nothing if its streets are not known.
const driveOf = ({drives}, link) => drives[link] && unpack(drives[link]);

const linksOf = path => path.slice(1).map((place, i) => [path[i], place]);

// drawBackdrop returns the streets and the water, in metres.
function drawBackdrop({water, shores, streets, mainRoads}) {
  return svg("g", {class: "backdrop"}, path("water", water), path("shore", shores), path("street", streets), path("main", mainRoads));
}
