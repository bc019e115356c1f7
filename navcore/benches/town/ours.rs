//! The town in Crowdsketch.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Instant;

use crowdsketch_navcore::{InstructionSet, Simulation};

use crate::figures::{Figures, TIMED, WARM_UP};
use crate::town::Town;

pub fn run(town: &Town, instruction_set: Option<usize>) -> Figures {
    let mut simulation = Simulation::new(&town.scene()).expect("the town is well formed");
    if let Some(index) = instruction_set {
        simulation.use_instruction_set(InstructionSet::available()[index]);
    }
    measure(town, &mut simulation)
}

pub fn measure(town: &Town, simulation: &mut Simulation) -> Figures {
    (0..WARM_UP).for_each(|_| simulation.step());
    let mut figures = Figures::default();
    let first = simulation.summary().remaining as usize;
    for _ in 0..TIMED {
        let mut began = Instant::now();
        simulation.step_in_phases(|phase| {
            let ended = Instant::now();
            figures.add(
                phase,
                (ended - std::mem::replace(&mut began, ended)).as_secs_f64(),
            );
        });
    }
    let began = Instant::now();
    let people = simulation.snapshot().people;
    figures.snapshot = Some(began.elapsed().as_secs_f64());
    let mut digest = DefaultHasher::new();
    for person in &people {
        (person.id, person.position.map(f64::to_bits)).hash(&mut digest);
    }
    let places = people
        .iter()
        .map(|person| (person.id as usize, person.position.into()));
    Figures {
        person_steps: TIMED * (first + people.len()) / 2,
        gain: town.mean_gain(places),
        left: town.people.len() - people.len(),
        digest: digest.finish(),
        ..figures
    }
}
