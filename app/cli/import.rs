//! `crowdsketch import`: from a plan to a scene.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use crowdsketch_navcore::import::{Imported, Plan, Progress, Role};
use crowdsketch_navcore::scene::{Kind, Scene};

use super::{clashes, meter, numbers, output};
use crate::{files, plans};

/// Make a scene from a map or a floor plan
#[derive(clap::Args)]
pub struct Args {
    /// An .osm, .osm.pbf, .dxf, .svg, .sh3d, .geojson or .wkt file
    plan: PathBuf,
    /// The scene file to write
    #[arg(short, long, value_name = "SCENE", required_unless_present = "layers")]
    output: Option<PathBuf>,
    /// Scatter so many people over the ground that can reach an exit
    #[arg(long, value_name = "N")]
    people: Option<u64>,
    /// Metres per unit of the drawing, in place of the file's own
    #[arg(long, value_name = "METRES_PER_UNIT", value_parser = numbers::above_zero)]
    scale: Option<f64>,
    /// Take a layer for wall, door, floor, obstacle, exit, crowd, detail or ignore; may be repeated
    #[arg(long, value_name = "NAME=ROLE", value_parser = layer_role)]
    layer: Vec<(String, Role)>,
    /// List the plan's layers and their roles, and write nothing
    #[arg(long, conflicts_with_all = ["output", "people"])]
    layers: bool,
}

fn layer_role(text: &str) -> Result<(String, Role)> {
    let (name, role) = text
        .rsplit_once('=')
        .context("write the layer's name, = and a role, as in A-FURN=obstacle")?;
    Ok((name.into(), role.parse()?))
}

pub fn run(args: Args) -> Result<()> {
    let name = args.plan.display().to_string();
    let bytes = files::read_bytes(&args.plan)?;
    let progress = Progress::default();
    let read = || {
        let mut plan = Plan::read(&name, &bytes, args.scale, &progress)?;
        for (layer, role) in &args.layer {
            plan.set_role(layer, *role)?;
        }
        anyhow::Ok(plan)
    };
    let Some(path) = &args.output else {
        return list_layers(&plans::on_import_thread(read).context(name.clone())?);
    };
    clashes::refuse(&[(&args.plan, "the plan")], [path.as_path()])?;
    if plans::extensions().any(|it| it == files::extension(path)) {
        let name = path.display();
        bail!("{name}: this is a name for a plan, and the result is a scene. End it in .json.");
    }
    let import = || plans::on_import_thread(|| Ok(read()?.to_scene(&progress)?));
    let status = || format!("Importing: {:.0}%", 100.0 * progress.fraction());
    let Imported {
        mut scene, notes, ..
    } = meter::showing(status, import).context(name.clone())?;
    notes.iter().for_each(output::warning);
    if let Some(count) = args.people.filter(|count| *count > 0) {
        add_people(&mut scene, count).context(name)?;
    }
    files::write(path, scene.to_json())?;
    output::result(format_args!("{}: {}", path.display(), describe(&scene)))
}

fn add_people(scene: &mut Scene, count: u64) -> Result<()> {
    if exit_count(scene) == 0 {
        bail!(
            "--people needs an exit, and the plan has none. Import it without people and draw \
             one, or name a layer of exits with --layer NAME=exit."
        );
    }
    plans::add_people(scene, count)
}

fn exit_count(scene: &Scene) -> usize {
    let kinds = scene.elements.iter().map(|element| &element.kind);
    kinds.filter(|kind| matches!(kind, Kind::Exit(_))).count()
}

fn describe(scene: &Scene) -> String {
    let [x0, y0, x1, y1] = scene.bounds().unwrap_or_default();
    format!(
        "{:.1} x {:.1} m; levels: {}, elements: {}, exits: {}",
        x1 - x0,
        y1 - y0,
        scene.level_count(),
        scene.elements.len(),
        exit_count(scene)
    )
}

fn list_layers(plan: &Plan) -> Result<()> {
    output::result("role      figures  layer")?;
    plan.layers().iter().try_for_each(|layer| {
        let (role, count, name) = (layer.role(), layer.figure_count(), layer.name());
        output::result(format_args!("{role:8} {count:8}  {}", output::plain(name)))
    })
}
