//! What everything is drawn with: colours, icons, the camera, and shapes in 2D and 3D. It needs no graphics device.

mod camera;
mod drawing;
mod icons;
mod mesh;
pub mod photo;
mod slant;
mod theme;

pub use camera::Camera;
pub use drawing::{Drawing, Pen, ShapeKind, ShapeRun, arc};
pub use icons::{Icon, paint_line};
pub use mesh::{Finish, Mesh, hoops};
pub use slant::{Lens, Slant};
pub use theme::{FONT_SOURCE, Palette, SurfaceColours, TARGET, Theme, rgb};
