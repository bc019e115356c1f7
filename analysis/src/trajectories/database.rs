//! Writes JuPedSim's SQLite format.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::sync::Arc;

use crowdsketch_navcore::Ground;
use crowdsketch_navcore::geometry::outline::Rings;
use crowdsketch_navcore::geometry::{Rect, polyline};
use crowdsketch_navcore::scene::{Point, Scene};
use rusqlite::{Connection, ErrorCode, MAIN_DB, params};

use super::recorder::{DueFrame, Recorder};

/// Streams what `run` records into the empty or new SQLite file at `path`, so that a long run need
/// not fit in memory. The other arguments are those of [`write`](super::write).
pub fn write_database<T>(
    path: &Path,
    scene: &Scene,
    every: f64,
    run: impl FnOnce(&mut Recorder) -> io::Result<T>,
) -> io::Result<T> {
    fill(&Connection::open(path).map_err(to_io)?, scene, every, run)
}

/// Builds the database in memory, and then writes it out.
pub fn write<T>(
    out: &mut dyn Write,
    scene: &Scene,
    every: f64,
    run: impl FnOnce(&mut Recorder) -> io::Result<T>,
) -> io::Result<T> {
    let mut database = Connection::open_in_memory().map_err(to_io)?;
    let value = fill(&database, scene, every, run)?;
    out.write_all(&database.serialize(MAIN_DB).map_err(to_io)?)?;
    Ok(value)
}

fn fill<T>(
    database: &Connection,
    scene: &Scene,
    every: f64,
    run: impl FnOnce(&mut Recorder) -> io::Result<T>,
) -> io::Result<T> {
    let mut file = JuPedSim {
        database,
        scene,
        geometry: None,
        bounds: Vec::new(),
    };
    let made = database.execute_batch(include_str!("jupedsim.sql"));
    made.and_then(|()| file.note("fps", every.recip()))
        .map_err(to_io)?;
    let mut insert = |frame: &DueFrame| file.insert(frame).map_err(to_io);
    let value = run(&mut Recorder::new(&mut insert, every))?;
    file.finish().map(|()| value).map_err(to_io)
}

struct JuPedSim<'a> {
    database: &'a Connection,
    scene: &'a Scene,
    /// The one that frames now refer to. It is written once it is over.
    geometry: Option<Geometry>,
    /// The corners of the box round those written.
    bounds: Vec<Point>,
}

impl JuPedSim<'_> {
    fn finish(mut self) -> rusqlite::Result<()> {
        self.write_geometry()?;
        let [low, high] = polyline::corners(self.bounds.iter().copied());
        self.note("xmin", low.x)?;
        self.note("xmax", high.x)?;
        self.note("ymin", low.y)?;
        self.note("ymax", high.y)?;
        self.database.execute_batch("COMMIT")
    }

    fn note(&self, key: &str, value: f64) -> rusqlite::Result<()> {
        let insert = "INSERT INTO metadata VALUES (?, ?)";
        self.database.execute(insert, (key, value.to_string()))?;
        Ok(())
    }

    fn write_geometry(&mut self) -> rusqlite::Result<()> {
        let Some(geometry) = self.geometry.take() else {
            return Ok(());
        };
        let pieces = match geometry.used.is_empty() {
            true => geometry.unused.into_iter().map(|it| it.1).collect(),
            false => geometry.used,
        };
        let corners = pieces.iter().flatten().flatten().copied();
        self.bounds
            .extend(polyline::corners(corners).map(Point::from));
        let insert = "INSERT INTO geometry VALUES (?, ?)";
        self.database
            .execute(insert, (geometry.key, wkt(&pieces)))?;
        Ok(())
    }

    fn insert(&mut self, frame: &DueFrame) -> rusqlite::Result<()> {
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

/// PedPy takes only a floor in one piece, so the yards where nobody ever stands are left out.
struct Geometry {
    ground: Arc<Ground>,
    /// Its first frame. Readers ask only that the "hash" is unique.
    key: i64,
    used: Vec<Rings>,
    /// The pieces where nobody has stood yet, each with its box.
    unused: Vec<(Option<Rect>, Rings)>,
    /// The people before this id have been found.
    next_id: u32,
}

impl Geometry {
    fn new(scene: &Scene, frame: &DueFrame) -> Self {
        let boxed = |piece: Rings| (Rect::of(piece.iter().flatten().map(|&at| at.into())), piece);
        let pieces = scene.walkable_floor_of_all_levels(frame.step.time);
        Self {
            ground: frame.step.ground.clone(),
            key: frame.index as i64,
            used: Vec::new(),
            unused: pieces.into_iter().map(boxed).collect(),
            next_id: 0,
        }
    }

    fn find_people(&mut self, frame: &DueFrame) {
        for person in &frame.people[frame.people.partition_point(|it| it.id < self.next_id)..] {
            let at = person.position;
            let holds = |(bounds, rings): &(Option<Rect>, Rings)| {
                let round = rings.iter().filter(|it| polyline::contains(it, at));
                bounds.is_some_and(|it| it.contains(at.into())) && round.count() == 1
            };
            if let Some(index) = self.unused.iter().position(holds) {
                self.used.push(self.unused.swap_remove(index).1);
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
