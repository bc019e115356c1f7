//! All the work for a frame that needs no device.

use lyon::tessellation::VertexBuffers;

use super::panels::PanelShapes;
use crate::graphics::Drawing;
use crate::render::figures::Cast;
use crate::render::heat::{HeatInView, Texels};
use crate::render::ink::{self, InkVertex};
use crate::render::labels::Labels;
use crate::render::marks::Marks;
use crate::render::people::Figures;
use crate::render::picture::Picture;
use crate::render::plan::{PlanSheets, Sheet};

/// What is kept from frame to frame.
#[derive(Default)]
pub struct FramePreparer {
    pub plan: PlanSheets,
    /// The people on the plan, and in 3D. Those of the other view are left as they were.
    pub figures: Figures,
    pub cast: Cast,
    heat: HeatInView,
    labels: Labels,
}

/// What is new in one frame.
pub struct Layers {
    /// The sheets that have changed.
    pub sheets: Vec<(Sheet, Drawing)>,
    /// If it has changed.
    pub heat: Option<Texels>,
    pub marks: Marks,
    pub labels: PanelShapes,
    pub ink: VertexBuffers<InkVertex, u32>,
}

impl FramePreparer {
    /// `scale` is the physical pixels in a logical one.
    pub fn update(&mut self, picture: &Picture, scale: f32) -> Layers {
        let sheets = self.plan.update(picture);
        match picture.camera.lens() {
            None => self.figures.update(picture, scale),
            Some(lens) => self.cast.update(picture, lens, self.plan.origin, scale),
        }
        let (context, output) = self.labels.paint(picture, &self.plan, scale);
        Layers {
            sheets,
            heat: self.heat.update(picture, self.plan.origin),
            marks: Marks::new(picture, &self.plan),
            labels: PanelShapes::new(context, output.shapes, output.textures_delta, scale),
            ink: ink::ribbons(picture),
        }
    }
}
