//! Writes JuPedSim's SQLite format.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;

use crowdsketch_navcore::Ground;
use crowdsketch_navcore::geometry::outline::Rings;
use crowdsketch_navcore::geometry::polyline;
use crowdsketch_navcore::scene::{Point, Scene};
use glam::DVec2;
use rusqlite::{Connection, ErrorCode, params};

use super::recorder::{Frame, Sink};

pub struct JuPedSim<'a> {
    database: Connection,
    scene: &'a Scene,
    /// The one that frames now refer to. It is written once it is over.
    geometry: Option<Geometry>,
    /// The corners of the box round those written.
    bounds: Vec<Point>,
}

impl<'a> JuPedSim<'a> {
    pub fn new(path: &Path, scene: &'a Scene, every: f64) -> io::Result<Self> {
        let database = Connection::open(path).map_err(to_io)?;
        let made = database.execute_batch(include_str!("jupedsim.sql"));
        let this = Self {
            database,
            scene,
            geometry: None,
            bounds: Vec::new(),
        };
        made.and_then(|()| this.note("fps", every.recip()))
            .map_err(to_io)?;
        Ok(this)
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.write_geometry().map_err(to_io)?;
        let [low, high] = polyline::corners(self.bounds.iter().copied());
        for (key, value) in [
            ("xmin", low.x),
            ("xmax", high.x),
            ("ymin", low.y),
            ("ymax", high.y),
        ] {
            self.note(key, value).map_err(to_io)?;
        }
        self.database.execute_batch("COMMIT").map_err(to_io)
    }

    fn note(&self, key: &str, value: f64) -> rusqlite::Result<()> {
        let row = params![key, value.to_string()];
        (self
            .database
            .execute("INSERT INTO metadata VALUES (?, ?)", row))
        .map(drop)
    }

    fn write_geometry(&mut self) -> rusqlite::Result<()> {
        let Some(geometry) = self.geometry.take() else {
            return Ok(());
        };
        let pieces = match geometry.used.is_empty() {
            true => geometry.unused.into_iter().map(|it| it.0).collect(),
            false => geometry.used,
        };
        let corners = pieces.iter().flatten().flatten().copied();
        self.bounds
            .extend(polyline::corners(corners).map(Point::from));
        let row = params![geometry.key, wkt(&pieces)];
        (self
            .database
            .execute("INSERT INTO geometry VALUES (?, ?)", row))
        .map(drop)
    }

    fn insert(&mut self, frame: &Frame) -> rusqlite::Result<()> {
        let index = frame.index as i64;
        if !(self.geometry.as_ref()).is_some_and(|it| Arc::ptr_eq(&it.ground, &frame.step.ground)) {
            self.write_geometry()?;
        }
        let geometry = (self.geometry).get_or_insert_with(|| Geometry::new(self.scene, frame));
        geometry.find_people(frame);
        let row = [index, geometry.key];
        self.database
            .execute("INSERT INTO frame_data VALUES (?, ?)", row)?;
        let mut insert =
            (self.database).prepare("INSERT INTO trajectory_data VALUES (?, ?, ?, ?, ?, ?)")?;
        for person in frame.people {
            let ([x, y], [east, north]) = (person.position, person.heading);
            insert.execute(params![index, person.id, x, y, east, north])?;
        }
        Ok(())
    }
}

impl Sink for JuPedSim<'_> {
    fn write(&mut self, frame: &Frame) -> io::Result<()> {
        self.insert(frame).map_err(to_io)
    }
}

/// PedPy takes only a floor in one piece, so the yards where nobody ever stands are left out.
struct Geometry {
    ground: Arc<Ground>,
    /// Its first frame. Readers ask only that the "hash" is unique.
    key: i64,
    used: Vec<Rings>,
    /// With the corners of their boxes.
    unused: Vec<(Rings, [DVec2; 2])>,
    /// Those before this id have been found.
    next_id: u32,
}

impl Geometry {
    fn new(scene: &Scene, frame: &Frame) -> Self {
        let boxed = |piece: Rings| {
            let corners = polyline::corners(piece.iter().flatten().copied());
            (piece, corners)
        };
        let pieces = scene.walkable_floor_of_all_levels(frame.step.time);
        Self {
            ground: frame.step.ground.clone(),
            key: frame.index as i64,
            used: Vec::new(),
            unused: pieces.into_iter().map(boxed).collect(),
            next_id: 0,
        }
    }

    fn find_people(&mut self, frame: &Frame) {
        for person in &frame.people[frame.people.partition_point(|it| it.id < self.next_id)..] {
            let at = DVec2::from(person.position);
            let holds = |(rings, [low, high]): &(Rings, [DVec2; 2])| {
                let round = rings
                    .iter()
                    .filter(|it| polyline::contains(it, person.position));
                at.clamp(*low, *high) == at && round.count() == 1
            };
            if let Some(index) = self.unused.iter().position(holds) {
                self.used.push(self.unused.swap_remove(index).0);
            }
            self.next_id = person.id + 1;
        }
    }
}

fn wkt(pieces: &[Rings]) -> String {
    fn list<T>(items: &[T], word: impl Fn(&T) -> String) -> String {
        format!(
            "({})",
            items.iter().map(word).collect::<Vec<_>>().join(", ")
        )
    }
    let ring = |ring: &Vec<Point>| list(&polyline::closed(ring), |[x, y]| format!("{x} {y}"));
    match pieces {
        [] => "POLYGON EMPTY".into(),
        [piece] => format!("POLYGON {}", list(piece, ring)),
        _ => format!("MULTIPOLYGON {}", list(pieces, |piece| list(piece, ring))),
    }
}

/// SQLite tells a full disk from other failed writes, but not a full quota.
fn to_io(error: rusqlite::Error) -> io::Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => {
            io::Error::new(ErrorKind::StorageFull, error)
        }
        _ => io::Error::other(error),
    }
}
