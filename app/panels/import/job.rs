//! Makes a draft of the import beside the window, again whenever a choice changes.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use anyhow::{Result, anyhow, ensure};
use crowdsketch_navcore::import::{Plan, Progress, Role};
use crowdsketch_navcore::scene::{Kind, Scene, Underlay};
use egui::ColorImage;

use crate::player::Waker;
use crate::{photo, plans};

/// Metres across a picture until its scale is set.
const PICTURE_WIDTH: f64 = 50.0;
/// Bytes of a picture. The scene holds all of them, and is saved often.
const LARGEST_PICTURE: usize = 30 << 20;
const PREVIEW_PIXELS: u32 = 2048;

/// What the user has corrected.
#[derive(Clone, Default, PartialEq)]
pub struct Choices {
    pub scale: Option<f64>,
    pub roles: Vec<(String, Role)>,
    /// None until a number is chosen.
    pub people: Option<u64>,
}

/// What the file would come to.
pub struct Draft {
    /// None for a picture.
    pub plan: Option<Plan>,
    pub picture: Option<Arc<ColorImage>>,
    /// Metres per unit or per pixel; none for a map.
    pub scale: Option<f64>,
    /// Or why these choices give none.
    pub scene: Result<Scene>,
    pub notes: Vec<String>,
    /// How many were scattered; none where nobody could get out.
    pub people: Option<u64>,
}

/// It is cancelled when it is dropped.
pub struct Job {
    pub progress: Arc<Progress>,
    result: Receiver<Result<Draft>>,
}

impl Job {
    pub fn start(name: String, file: Arc<[u8]>, choices: Choices, wake: Waker) -> Self {
        let (sender, result) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        let shared = progress.clone();
        std::thread::spawn(move || {
            let draft = plans::on_import_thread(|| match Underlay::can_show(&file) {
                true => of_picture(&file, &choices),
                false => of_plan(&name, &file, &choices, &shared),
            });
            sender.send(draft).map(|()| wake()).is_ok()
        });
        Self { progress, result }
    }

    pub fn result(&self) -> Option<Result<Draft>> {
        match self.result.try_recv() {
            Ok(result) => Some(result),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(anyhow!("the import failed."))),
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

fn of_plan(name: &str, file: &[u8], choices: &Choices, progress: &Progress) -> Result<Draft> {
    let mut plan = Plan::read(name, file, choices.scale, progress)?;
    for (layer, role) in &choices.roles {
        // Another scale may sort an SVG file's lines into other layers.
        if plan.layers().iter().any(|it| it.name() == layer) {
            plan.set_role(layer, *role)?;
        }
    }
    let (mut notes, mut people) = (Vec::new(), None);
    let scene = plan
        .to_scene(progress)
        .map_err(Into::into)
        .and_then(|imported| {
            let mut scene = imported.scene;
            notes = imported.notes;
            let has = |is_it: fn(&Kind) -> bool| scene.elements.iter().any(|it| is_it(&it.kind));
            if has(|kind| matches!(kind, Kind::Exit(_))) {
                let has_own = has(|kind| matches!(kind, Kind::Crowd(_)));
                let count = choices
                    .people
                    .unwrap_or_else(|| if has_own { 0 } else { usual_crowd(&scene) });
                people = Some(count);
                match plans::add_people(&mut scene, count) {
                    Err(_) if choices.people.is_none() => people = Some(0),
                    outcome => outcome?,
                }
            }
            Ok(scene)
        });
    Ok(Draft {
        scale: plan.scale(),
        plan: Some(plan),
        picture: None,
        scene,
        notes,
        people,
    })
}

/// Enough to see how the place works: about one person to 10 m² of a building, and fewer in a town.
fn usual_crowd(scene: &Scene) -> u64 {
    let [x0, y0, x1, y1] = scene.bounds().unwrap_or_default();
    let fitting = (x1 - x0) * (y1 - y0) * scene.level_count() as f64 / 15.0;
    let counts = [5000, 2000, 1000, 500, 200, 100, 50, 20, 10];
    counts
        .into_iter()
        .find(|&count| count as f64 <= fitting)
        .unwrap_or(2)
}

fn of_picture(file: &Arc<[u8]>, choices: &Choices) -> Result<Draft> {
    ensure!(
        file.len() <= LARGEST_PICTURE,
        "the picture is past the limit of {} MB. Save a smaller copy as JPEG.",
        LARGEST_PICTURE >> 20
    );
    let image = photo::decode(file)?;
    let [width, height] = [image.width(), image.height()].map(f64::from);
    let scale = choices.scale.unwrap_or(PICTURE_WIDTH / width);
    let mut scene = Scene::default();
    let bounds = [0.0, 0.0, width * scale, height * scale];
    scene.pictures.push(Underlay::new(file.clone(), bounds));
    let small = photo::at_most(image, PREVIEW_PIXELS).to_rgba8();
    let size = [small.width(), small.height()].map(|side| side as usize);
    let mut notes =
        vec!["It will lie under the canvas. Trace it with Floor, Obstacle and Barrier.".to_owned()];
    if choices.scale.is_none() {
        notes.insert(
            0,
            format!("A picture has no scale. Until you set one, it is {PICTURE_WIDTH} m wide."),
        );
    }
    Ok(Draft {
        plan: None,
        picture: Some(Arc::new(ColorImage::from_rgba_unmultiplied(size, &small))),
        scale: Some(scale),
        scene: scene.validate().map(|()| scene).map_err(Into::into),
        notes,
        people: None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_past_the_limit_is_refused_before_it_is_decoded() {
        let refusal = |bytes: usize| {
            let draft = of_picture(&vec![0; bytes].into(), &Choices::default());
            draft.err().unwrap().to_string()
        };
        assert!(refusal(LARGEST_PICTURE + 1).contains("limit of 30 MB"));
        assert!(!refusal(LARGEST_PICTURE).contains("limit"));
    }
}
