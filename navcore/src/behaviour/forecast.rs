//! A forecast of the queue at each opening, from when everyone would get there if nothing held them up.

use crate::mesh::NONE;
use crate::site::Openings;

/// Seconds ahead that are forecast. Each has its own count.
const HORIZON: usize = 600;
/// Seconds from an opening within which people are ranked one by one. They stand bunched, and a count would make each the first.
const FRONT: f32 = 2.0;
/// People a second that an opening is taken to pass, at least, so that every wait has an end.
const LEAST_RATE: f32 = 1e-3;

struct Queue {
    opening: u32,
    rate: f32,
    /// How many arrive in each second or, once settled, how many are waiting as it begins.
    people: Vec<f32>,
    /// When each of those at the front arrives, and how many they stand for.
    front: Vec<[f32; 2]>,
    /// How many more have chosen it since.
    joined: f32,
}

pub(super) struct Queues<'a> {
    openings: &'a Openings,
    /// The index of each opening's queue.
    indices: Vec<u32>,
    queues: Vec<Queue>,
}

impl<'a> Queues<'a> {
    pub fn new(openings: &'a Openings) -> Self {
        Self {
            openings,
            indices: vec![NONE; openings.all.len()],
            queues: Vec::new(),
        }
    }

    fn of(&mut self, opening: u32) -> &mut Queue {
        if self.indices[opening as usize] == NONE {
            self.indices[opening as usize] = self.queues.len() as u32;
            self.queues.push(Queue {
                opening,
                rate: self.openings.rate(opening).max(LEAST_RATE),
                people: Vec::new(),
                front: Vec::new(),
                joined: 0.0,
            });
        }
        &mut self.queues[self.indices[opening as usize] as usize]
    }

    /// Expects people at an opening in so many seconds.
    pub fn expect(&mut self, opening: u32, seconds: f32, people: f32) {
        let second = seconds as usize;
        if second < HORIZON {
            let counts = &mut self.of(opening).people;
            counts.resize(counts.len().max(second + 1), 0.0);
            counts[second] += people;
        }
        if seconds < FRONT {
            self.of(opening).front.push([seconds, people]);
        }
    }

    /// Turns the arrivals into queues. `owed` gives how many an opening is busy with now.
    /// Gives the number of counts that it went through.
    pub fn settle(&mut self, owed: impl Fn(u32) -> f32) -> usize {
        for queue in &mut self.queues {
            let mut waiting = owed(queue.opening);
            queue.people.push(0.0);
            for count in &mut queue.people {
                let arriving = std::mem::replace(count, waiting);
                waiting = (waiting + arriving - queue.rate).max(0.0);
            }
        }
        self.queues.iter().map(|queue| queue.people.len()).sum()
    }

    /// Someone has newly chosen an opening or, with a negative number, given it up.
    pub fn join(&mut self, opening: u32, people: f32) {
        self.of(opening).joined += people;
    }

    /// Seconds that someone waits who gets to an opening in so many. `own` of those who are expected stand for them.
    pub fn wait(&self, opening: u32, seconds: f32, own: f32) -> f32 {
        let Some(queue) = self.queues.get(self.indices[opening as usize] as usize) else {
            return 0.0;
        };
        let (second, share) = (seconds as usize, seconds.fract());
        let ahead = match queue.people.get(second..second + 2) {
            _ if seconds < FRONT => {
                let before = queue.front.iter().filter(|it| it[0] < seconds);
                let owed = queue.people.first().unwrap_or(&0.0);
                (owed + before.map(|it| it[1]).sum::<f32>() - seconds * queue.rate).max(0.0)
            }
            Some(&[before, after]) => before + (after - before - own) * share,
            _ => queue.people.last().map_or(0.0, |last| {
                (last - (seconds + 1.0 - queue.people.len() as f32) * queue.rate).max(0.0)
            }),
        };
        (ahead + queue.joined).max(0.0) / queue.rate
    }
}
