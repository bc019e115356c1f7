//! The town in landmass, set up to its advantage: the fewest convex polygons, and a short neighbourhood.

use std::sync::Arc;
use std::time::Instant;

use crowdsketch_navcore::STEP;
use glam::{DVec2, dvec2};
use landmass::{
    Agent, AgentState, Archipelago, ArchipelagoOptions, FromAgentRadius, Island, NavigationMesh,
    Transform, Vec3, XYZ,
};

use crate::figures::{Figures, TIMED, WARM_UP};
use crate::town::{BLOCK, PITCH, Town};

/// Metres, and metres a second: the means of our own people.
const RADIUS: f32 = 0.19;
const SPEED: f32 = 1.34;

pub fn run(town: &Town) -> Figures {
    let mut options = ArchipelagoOptions::<XYZ>::from_agent_radius(RADIUS);
    // Whoever is pushed a little off the mesh finds it again, and does not stop for good.
    options.point_sample_distance.horizontal_distance = 0.5;
    let mut world = Archipelago::<XYZ>::new(options);
    let mesh = streets(town).validate().expect("the streets are convex");
    world.add_island(Island::new(Transform::default(), Arc::new(mesh)));
    let mut inside = Vec::new();
    for (id, &(at, exit)) in town.people.iter().enumerate() {
        let mut agent = Agent::create(point(at), Vec3::ZERO, RADIUS, SPEED, 1.2 * SPEED);
        agent.current_target = Some(point(town.nearest_of_exit(exit, at)));
        inside.push((id, world.add_agent(agent)));
    }

    let mut figures = Figures::default();
    for step in 0..WARM_UP + TIMED {
        let (began, people) = (Instant::now(), inside.len());
        world.update(STEP as f32);
        let updated = Instant::now();
        inside.retain(|&(_, key)| {
            let agent = world.get_agent_mut(key).expect("they are inside");
            agent.velocity = *agent.get_desired_velocity();
            agent.position += agent.velocity * STEP as f32;
            let has_left = agent.state() == AgentState::ReachedTarget;
            if has_left {
                world.remove_agent(key);
            }
            !has_left
        });
        if step >= WARM_UP {
            figures.person_steps += people;
            figures.add("update", (updated - began).as_secs_f64());
            figures.add("moving", updated.elapsed().as_secs_f64());
        }
    }
    let places = inside.iter().filter_map(|&(id, key)| {
        let at = world.get_agent(key)?.position;
        Some((id, dvec2(at.x.into(), at.y.into())))
    });
    Figures {
        gain: town.mean_gain(places),
        left: town.people.len() - inside.len(),
        ..figures
    }
}

fn point(at: DVec2) -> Vec3 {
    Vec3::new(at.x as f32, at.y as f32, 0.0)
}

/// A rectangle for each crossing, and one for each street between two.
fn streets(town: &Town) -> NavigationMesh<XYZ> {
    let half = BLOCK / 2.0 + f64::from(RADIUS);
    let walls = (0..town.blocks)
        .flat_map(|block| [-half, half].map(|end| (block as f64 + 0.5) * PITCH + end));
    let lines: Vec<f64> = [0.0]
        .into_iter()
        .chain(walls)
        .chain([town.side()])
        .collect();
    let count = lines.len();
    let cells = (0..count - 1).flat_map(|row| (0..count - 1).map(move |column| (row, column)));
    let polygons: Vec<Vec<usize>> = cells
        .filter(|(row, column)| row % 2 == 0 || column % 2 == 0)
        .map(|(row, column)| {
            [0, 1, count + 1, count]
                .map(|corner| row * count + column + corner)
                .into()
        })
        .collect();
    NavigationMesh {
        vertices: (0..count * count)
            .map(|index| point(dvec2(lines[index % count], lines[index / count])))
            .collect(),
        polygon_type_indices: vec![0; polygons.len()],
        polygons,
        height_mesh: None,
    }
}
