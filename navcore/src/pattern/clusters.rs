//! Small knots of people: copies of the example's own, spread as their middles are.

use glam::{DVec2, Vec2};

use super::example::{Example, direction, mean, middle};
use super::rows::Rows;
use super::spread::Spread;
use crate::geometry::Bounds;
use crate::rng::KeyedRng;

/// How many times longer every link between clusters is than any link within one.
const LEAST_CONTRAST: f64 = 1.3;
/// How many times longer the links between clusters are on average.
const MEAN_CONTRAST: f64 = 2.1;
/// Metres. People who are further apart are hardly together, so they must stand out more.
const TOGETHER: f64 = 1.3;
/// Fewer middles than this say nothing of their order.
const FEWEST_IN_ROWS: usize = 4;
/// The share by which rows may change the distance between clusters.
const TOLERANCE: f64 = 0.08;

pub(super) struct Clusters {
    /// Each one's people, from its middle.
    shapes: Vec<Vec<Vec2>>,
    middles: Spread,
    /// Metres from a middle to the nearest other, on average.
    pub distance: f64,
}

/// Joins a point to one that was reached before.
#[derive(Clone, Copy)]
struct Link {
    length: f64,
    from: usize,
    to: usize,
}

impl Clusters {
    /// Cuts the shortest tree through the points where its links jump most in length.
    pub fn read(example: &Example) -> Option<Self> {
        let links = shortest_tree(&example.points);
        let mut lengths: Vec<f64> = links.iter().map(|link| link.length).collect();
        lengths.sort_by(f64::total_cmp);
        let cuts = (1..lengths.len()).filter_map(|cut| {
            let (within, between) = lengths.split_at(cut);
            let [inner, outer] = [within, between].map(|links| mean(links.iter().copied()));
            let (jump, doubt) = (between[0] / within[cut - 1], (inner / TOGETHER).max(1.0));
            let stands_out =
                jump >= LEAST_CONTRAST && outer / inner >= MEAN_CONTRAST * doubt.min(1.5);
            let knots = stands_out.then(|| cut_at(&example.points, &links, between[0]))?;
            are_alike(&knots).then_some((jump, inner, knots))
        });
        let (_, link, knots) = cuts.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let shape = |knot: &Vec<DVec2>| {
            let middle = middle(knot);
            knot.iter().map(|at| (*at - middle).as_vec2()).collect()
        };
        let shapes: Vec<Vec<Vec2>> = knots.iter().map(shape).collect();
        let radii = shapes.iter().flatten().map(|at| f64::from(at.length()));
        let apart = 2.0 * (radii.fold(0.0, f64::max) + link);
        let middles = Example::new(knots.iter().map(|knot| middle(knot)), link / 2.0);
        let distance = (!middles.nearest.is_empty()).then(|| mean(middles.nearest.clone()))?;
        let rows = Rows::read(&middles).filter(|rows| {
            knots.len() >= FEWEST_IN_ROWS && (rows.neighbour() / distance - 1.0).abs() < TOLERANCE
        });
        Some(Self {
            shapes,
            middles: Spread::new(rows, &middles, apart),
            distance,
        })
    }

    pub fn count(&self) -> usize {
        self.shapes.len()
    }

    pub fn size(&self) -> f64 {
        mean(self.shapes.iter().map(|shape| shape.len() as f64))
    }

    /// People to a square metre.
    pub fn density(&self) -> f64 {
        self.size() * self.middles.density()
    }

    /// The shapes are dealt in turn. In rows they all face one way, as tables do.
    pub fn over(
        &self,
        bounds: Bounds,
        is_room: impl Fn(&[Vec2]) -> bool,
        rng: &mut KeyedRng,
    ) -> Vec<Vec2> {
        let (mut points, mut people, mut dealt) = (Vec::new(), Vec::new(), 0);
        for middle in self.middles.over(bounds, rng) {
            let turn = match self.middles {
                Spread::Rows(_) => Vec2::X,
                Spread::Scatter(_) => direction(rng.unit()).as_vec2(),
            };
            if !is_room(&[middle]) {
                continue;
            }
            let shape = &self.shapes[dealt % self.shapes.len()];
            // One at an edge steps back from it, away from those of its people who have no room.
            let out = shape.iter().map(|at| turn.rotate(*at));
            let out: Vec2 = out.filter(|&at| !is_room(&[middle, middle + at])).sum();
            let radius = shape.iter().map(|at| at.length()).fold(0.0, f32::max);
            let back = -radius * out.normalize_or_zero();
            let fits = |share: f32| {
                people.clear();
                people.extend((shape.iter()).map(|at| middle + back * share + turn.rotate(*at)));
                is_room(&people)
            };
            if [0.0, 0.35, 0.7, 1.05].into_iter().any(fits) {
                points.extend(&people);
                dealt += 1;
            }
        }
        points
    }
}

/// In the order in which Prim's method finds them.
fn shortest_tree(points: &[DVec2]) -> Vec<Link> {
    let link = |from: usize, to: usize| Link {
        length: points[from].distance(points[to]),
        from,
        to,
    };
    let mut open: Vec<Link> = (1..points.len()).map(|to| link(0, to)).collect();
    let mut links = Vec::new();
    while let Some(next) =
        (0..open.len()).min_by(|&a, &b| open[a].length.total_cmp(&open[b].length))
    {
        let made = open.swap_remove(next);
        for other in &mut open {
            let shorter = link(made.to, other.to);
            if shorter.length < other.length {
                *other = shorter;
            }
        }
        links.push(made);
    }
    links
}

/// The knots that are left without the links of this length or more.
fn cut_at(points: &[DVec2], links: &[Link], length: f64) -> Vec<Vec<DVec2>> {
    let (mut knots, mut knot_of) = (vec![vec![points[0]]], vec![0; points.len()]);
    for link in links {
        knot_of[link.to] = knot_of[link.from];
        if link.length >= length {
            knot_of[link.to] = knots.len();
            knots.push(Vec::new());
        }
        knots[knot_of[link.to]].push(points[link.to]);
    }
    knots
}

/// A scatter has its gaps too, but they cut off stragglers, or leave one large piece.
fn are_alike(knots: &[Vec<DVec2>]) -> bool {
    let mut sizes: Vec<usize> = knots.iter().map(Vec::len).collect();
    sizes.sort_unstable();
    let singles = sizes.iter().filter(|&&size| size == 1).count();
    match sizes[..] {
        [.., second, largest] => 4 * singles <= sizes.len() && largest <= 2 * second + 1,
        _ => false,
    }
}
