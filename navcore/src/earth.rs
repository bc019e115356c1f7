//! Between degrees on Earth and a scene's metres.
//!
//! The plane touches the WGS 84 ellipsoid at the origin, with one scale east and one north. At
//! 60° north, lengths east are right to 0.03% for each kilometre north or south of the origin.

use glam::DVec2;

use crate::scene::Origin;

const EQUATOR_RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    /// Longitude, latitude.
    origin: DVec2,
    metres_per_degree: DVec2,
}

impl Projection {
    /// Centred on this longitude and latitude.
    pub(crate) fn at(origin: DVec2) -> Self {
        let (sin, cos) = libm::sincos(origin.y.to_radians());
        let squash = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
        let across = EQUATOR_RADIUS / squash.sqrt();
        let along = across * (1.0 - ECCENTRICITY_SQUARED) / squash;
        Self {
            origin,
            metres_per_degree: DVec2::new(across * cos, along) * 1f64.to_radians(),
        }
    }

    pub(crate) fn origin(self) -> Origin {
        Origin::new(self.origin.y, self.origin.x)
    }

    pub(crate) fn to_metres(self, degrees: DVec2) -> DVec2 {
        (degrees - self.origin) * self.metres_per_degree
    }

    pub(crate) fn to_degrees(self, metres: DVec2) -> DVec2 {
        self.origin + metres / self.metres_per_degree
    }
}
