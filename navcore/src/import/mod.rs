//! Turns other programs' plans into scenes. `docs/import.md` gives the rules for each format.
//!
//! A plan is read into layers, each with a guess at its role. Correct the guesses, then make the
//! scene:
//!
//! ```
//! use crowdsketch_navcore::import::{Plan, Progress};
//!
//! let file = b"POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))";
//! let progress = Progress::default();
//! let plan = Plan::read("hall.wkt", file, None, &progress)?;
//! let imported = plan.to_scene(&progress)?;
//! assert_eq!(imported.scene.bounds(), Some([0.0, 0.0, 20.0, 10.0]));
//! # Ok::<(), crowdsketch_navcore::import::ImportError>(())
//! ```

mod bounds;
mod building;
mod dxf;
mod elements;
mod error;
mod format;
mod geojson;
mod home;
mod layer;
mod line;
mod osm;
mod progress;
mod reading;
mod region;
mod role;
mod svg;
mod text;
mod wkt;
mod xml;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use error::ImportError;
pub use format::{extensions, is_plan};
pub use layer::Layer;
pub use progress::Progress;
pub use role::Role;

use crate::scene::Scene;
use error::{Result, refuse};
use format::Format;
use reading::Reading;

/// A plan that has been read, and is not yet a scene.
#[derive(Clone, Debug)]
pub struct Plan {
    format: Format,
    reading: Reading,
}

/// What an import gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// The plan, as ordinary elements.
    pub scene: Scene,
    /// What was skipped or guessed, in sentences.
    pub notes: Vec<String>,
}

impl Plan {
    /// Reads a file's `bytes`. Its `name` tells the format. A `scale`, in metres per unit of the
    /// drawing, replaces the file's own.
    pub fn read(name: &str, bytes: &[u8], scale: Option<f64>, progress: &Progress) -> Result<Self> {
        let format = Format::of(name, bytes)?;
        if scale.is_some_and(|scale| !(scale.is_finite() && scale > 0.0)) {
            return refuse("the scale must be a number above 0.");
        }
        progress.reach(0.0)?;
        let mut reading = without_panics(|| match format {
            Format::OsmXml | Format::OsmPbf if scale.is_some() => {
                refuse("a map is in degrees and has no scale. Leave the scale out.")
            }
            Format::OsmXml => osm::from_xml(&text::decode(bytes), progress),
            Format::OsmPbf => osm::from_pbf(bytes, progress),
            Format::Dxf => dxf::read(bytes, scale, progress),
            Format::Svg => svg::read(&text::decode(bytes), scale, progress),
            Format::SweetHome => home::read(bytes, scale),
            Format::GeoJson => geojson::read(&text::decode(bytes), scale, progress),
            Format::Wkt => wkt::read(&text::decode(bytes), scale),
        })?;
        if matches!(format, Format::OsmXml | Format::Svg | Format::GeoJson) {
            reading.notes.extend(text::doubt(bytes));
        }
        progress.reach(progress::READ)?;
        Ok(Self { format, reading })
    }

    /// The metres per unit that it was read with; none for a plan in degrees.
    pub fn scale(&self) -> Option<f64> {
        self.reading.scale
    }

    /// Its layers, other than empty ones.
    pub fn layers(&self) -> &[Layer] {
        &self.reading.layers
    }

    /// The roles that its layers can be given.
    pub fn roles(&self) -> &'static [Role] {
        if self.format.is_map() {
            &[Role::Obstacle, Role::Ignore]
        } else {
            Role::ALL
        }
    }

    /// Corrects the role of the layer with this name, in upper or lower case.
    pub fn set_role(&mut self, layer: &str, role: Role) -> Result<()> {
        if !self.roles().contains(&role) {
            return refuse(format!(
                "a map's layer cannot be {role}. Make it obstacle or ignore."
            ));
        }
        let layers = &mut self.reading.layers;
        let exact = layers.iter().position(|other| other.name == layer);
        let alike = |other: &Layer| other.name.to_lowercase() == layer.to_lowercase();
        match exact.or_else(|| layers.iter().position(alike)) {
            Some(index) => {
                layers[index].role = role;
                Ok(())
            }
            None => refuse(format!(
                "there is no layer {layer:?}. Use one of {}.",
                layer::names(layers.iter())
            )),
        }
    }

    /// Makes the scene, with each layer in its present role.
    pub fn to_scene(&self, progress: &Progress) -> Result<Imported> {
        let Reading {
            mut scene,
            mut notes,
            ..
        } = self.reading.without_layers();
        let layers = self.layers();
        let elements = without_panics(|| {
            layer::refuse_tangles(layers)?;
            if self.format.is_map() {
                Ok(osm::elements(layers))
            } else {
                building::elements(layers, &scene.levels, &mut notes, progress)
            }
        })?;
        scene.elements.extend(elements);
        elements::finish(&mut scene);
        notes.extend(layer::ignored_note(layers));
        if !scene.elements.iter().any(elements::is_exit) {
            notes.push("The plan has no exit. Draw one before adding people.".into());
        }
        scene.validate().map_err(ImportError::new)?;
        scene.validate_crossings().map_err(ImportError::new)?;
        progress.reach(1.0)?;
        Ok(Imported { scene, notes })
    }
}

/// The crates that read the formats panic on some damaged files.
fn without_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = (panic.downcast_ref::<String>().map(String::as_str))
            .or_else(|| panic.downcast_ref::<&str>().copied())
            .unwrap_or("no cause given");
        refuse(format!(
            "the reader failed on this file ({cause}). It may be damaged: export it again."
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_reader_is_an_error() {
        let error = without_panics::<()>(|| panic!("index 7")).unwrap_err();
        assert!(error.to_string().contains("(index 7)"), "{error}");
    }

    #[test]
    fn a_cancelled_import_stops() {
        let file = b"POLYGON ((0 0, 20 0, 20 10, 0 0))";
        let progress = Progress::default();
        let plan = Plan::read("a.wkt", file, None, &progress).unwrap();
        assert!(progress.fraction() > 0.0);
        progress.cancel();
        assert!(plan.to_scene(&progress).is_err());
        assert!(Plan::read("a.wkt", file, None, &progress).is_err());
    }
}
