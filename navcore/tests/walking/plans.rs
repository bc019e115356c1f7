//! Small scenes, written briefly.

use crowdsketch_navcore::scene::{Point, Scene};
use serde_json::{Value, json};

/// A scene of these elements, and of the fields in `rest`.
pub fn scene_with(elements: impl Into<Value>, mut rest: Value) -> Scene {
    (rest["version"], rest["elements"]) = (json!(1), elements.into());
    Scene::from_bytes(rest.to_string().as_bytes()).unwrap()
}

pub fn scene(elements: impl Into<Value>) -> Scene {
    scene_with(elements, json!({}))
}

/// One of the files in `tests/scenes`.
pub fn stored(name: &str) -> Scene {
    let path = format!("{}/tests/scenes/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Scene::from_bytes(&std::fs::read(path).unwrap()).unwrap()
}

pub fn rectangle([x0, y0, x1, y1]: [f64; 4]) -> Vec<Point> {
    vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
}

pub fn floor(width: f64, height: f64) -> Value {
    json!({"kind": "floor", "outline": rectangle([0.0, 0.0, width, height])})
}

pub fn block(bounds: [f64; 4]) -> Value {
    json!({"kind": "obstacle", "outline": rectangle(bounds)})
}

pub fn crowd(bounds: [f64; 4], count: usize) -> Value {
    json!({"kind": "crowd", "outline": rectangle(bounds), "count": count})
}

/// An element whose line runs north at `x`.
pub fn across(kind: &str, name: &str, x: f64, [y0, y1]: [f64; 2]) -> Value {
    json!({"kind": kind, "name": name, "line": [[x, y0], [x, y1]]})
}

/// The element with more fields.
pub fn with(mut element: Value, fields: Value) -> Value {
    for (field, value) in fields.as_object().unwrap() {
        element[field] = value.clone();
    }
    element
}

/// Seeded random numbers.
pub struct Chance(pub u64);

impl Chance {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        let bits = (self.0 ^ (self.0 >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        low + (high - low) * (bits >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.between(0.0, count as f64) as usize
    }

    pub fn point(&mut self, [x0, y0, x1, y1]: [f64; 4]) -> Point {
        [self.between(x0, x1), self.between(y0, y1)]
    }
}
