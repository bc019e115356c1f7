//! Makes a draft of an import, again whenever a choice changes.

use std::sync::Arc;

use anyhow::{Result, ensure};
use crowdsketch_navcore::import::{self, Options, Plan, Progress, Scale};
use crowdsketch_navcore::scene::{Kind, Scene, Underlay};
use crowdsketch_navcore::{CutOff, cut_off};

use crate::editor::panels::import::{Choices, Draft, DraftLayer, DraftPicture, DraftPlan};
use crate::graphics::photo;
use crate::platform::plans;

/// Metres across a picture until its scale is set.
const PICTURE_WIDTH: f64 = 50.0;
/// Bytes of a picture. The scene holds all of them, and is saved often.
const LARGEST_PICTURE: usize = 30 << 20;
const PREVIEW_PIXELS: u32 = 2048;

pub fn draft(
    name: &str,
    file: &Arc<[u8]>,
    choices: &Choices,
    progress: &Progress,
) -> Result<Draft> {
    plans::on_import_thread(|| {
        if Underlay::can_show(file) {
            return of_picture(file, choices);
        }
        match import::scan(file, choices.page.unwrap_or(1), progress) {
            Some(scan) => Ok(Draft {
                pages: scan.pages,
                ..of_picture(&photo::from_scan(scan)?.into(), choices)?
            }),
            None => of_plan(name, file, choices, progress),
        }
    })
}

fn of_plan(name: &str, file: &[u8], choices: &Choices, progress: &Progress) -> Result<Draft> {
    let mut options = Options::default();
    options.scale = choices.scale.map(Scale::Metres);
    (options.page, options.crop) = (choices.page, choices.crop);
    let mut plan = Plan::read_with(name, file, options, progress)?;
    if choices.is_stacked {
        plan.stack_storeys();
    }
    for &(at, level, is_open) in &choices.tapped {
        plan.set_open(at, Some(level), is_open);
    }
    for (layer, role) in &choices.roles {
        // Another scale may sort an SVG file's lines into other layers.
        if plan.layers().iter().any(|it| it.name() == layer) {
            plan.set_role(layer, *role)?;
        }
    }
    let (mut notes, mut people) = (Vec::new(), None);
    let (mut openings, mut storeys) = (Vec::new(), None);
    let scene = plan
        .to_scene(progress)
        .map_err(Into::into)
        .and_then(|imported| {
            let mut scene = imported.scene;
            (notes, openings, storeys) = (imported.notes, imported.openings, imported.storeys);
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
        pages: plan.pages(),
        cut_off: scene.as_ref().map(cut_off).unwrap_or_default(),
        openings,
        storeys,
        plan: Some(DraftPlan {
            layers: plan
                .layers()
                .iter()
                .map(|it| DraftLayer {
                    name: it.name().into(),
                    role: it.role(),
                    figure_count: it.figure_count(),
                    lines: it.lines().collect(),
                })
                .collect(),
            roles: plan.roles().into(),
        }),
        picture: None,
        scene: scene.map_err(|error: anyhow::Error| format!("{error:#}")),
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
        picture: Some(DraftPicture {
            size,
            rgba: small.into_raw(),
        }),
        scale: Some(scale),
        scene: scene
            .validate()
            .map(|()| scene)
            .map_err(|error| error.to_string()),
        notes,
        people: None,
        pages: 1,
        openings: Vec::new(),
        storeys: None,
        cut_off: CutOff::default(),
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
