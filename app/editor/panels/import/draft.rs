//! What the user has corrected in an import, and what the file would then come to.

use crowdsketch_navcore::CutOff;
use crowdsketch_navcore::import::{Opening, Role};
use crowdsketch_navcore::scene::{Point, Scene};

/// What the user has corrected.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Choices {
    pub scale: Option<f64>,
    pub roles: Vec<(String, Role)>,
    /// None until a number is chosen.
    pub people: Option<u64>,
    pub page: Option<usize>,
    pub crop: Option<[f64; 4]>,
    pub is_stacked: bool,
    /// The doors and exits that were tapped: where, on which level, and whether they are now open.
    pub tapped: Vec<(Point, usize, bool)>,
}

impl Choices {
    /// Forgets what no longer means the same, after a change from `before`.
    pub fn follow(&mut self, before: &Self) {
        if (self.scale, self.page) != (before.scale, before.page) {
            (self.crop, self.is_stacked) = (None, false);
        }
        let reading = |it: &Self| (it.scale, it.page, it.crop, it.is_stacked, it.roles.len());
        if reading(self) != reading(before) {
            self.tapped.clear();
        }
    }
}

/// What the file would come to.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Draft {
    /// None for a picture.
    pub plan: Option<DraftPlan>,
    pub picture: Option<DraftPicture>,
    /// Metres per unit or per pixel; none for a map.
    pub scale: Option<f64>,
    /// Or why these choices give none.
    pub scene: Result<Scene, String>,
    pub notes: Vec<String>,
    /// How many were scattered; none where nobody could get out.
    pub people: Option<u64>,
    pub pages: usize,
    pub openings: Vec<Opening>,
    /// How many seem to be drawn side by side.
    pub storeys: Option<usize>,
    pub cut_off: CutOff,
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct DraftPlan {
    pub layers: Vec<DraftLayer>,
    /// The roles that a layer can be given.
    pub roles: Vec<Role>,
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct DraftLayer {
    pub name: String,
    pub role: Role,
    pub figure_count: usize,
    pub lines: Vec<Vec<Point>>,
}

#[derive(serde::Serialize, serde::Deserialize)]
pub struct DraftPicture {
    pub size: [usize; 2],
    #[serde(with = "serde_bytes")]
    pub rgba: Vec<u8>,
}
