//! JuPedSim's SQLite format. Any version will do that has the columns of version 2.

use std::path::Path;

use anyhow::{Context, Result, bail};
use rusqlite::{Connection, MAIN_DB, OpenFlags};

use super::recording::{Positions, Recording};

const FOREIGN: &str = "this is not a JuPedSim trajectory file, or it is damaged";

/// Reads a SQLite file where it lies, so that it need not fit in memory.
pub fn read_database(path: &Path) -> Result<Recording> {
    if !path.is_file() {
        bail!("there is no such file. Check its name.");
    }
    let read_only = OpenFlags::SQLITE_OPEN_READ_ONLY;
    recording_in(&Connection::open_with_flags(path, read_only)?)
}

pub fn read(bytes: &[u8]) -> Result<Recording> {
    let mut database = Connection::open_in_memory()?;
    (database.deserialize_read_exact(MAIN_DB, bytes, bytes.len(), true)).context(FOREIGN)?;
    recording_in(&database)
}

fn recording_in(database: &Connection) -> Result<Recording> {
    // A view in place of a table could be a query that never ends.
    let tables = "SELECT count(*) FROM sqlite_master \
                  WHERE type = 'table' AND name IN ('metadata', 'trajectory_data')";
    let tables = database.query_row(tables, [], |row| row.get::<_, i64>(0));
    if tables.context(FOREIGN)? != 2 {
        bail!("{FOREIGN}.");
    }
    let rate = "SELECT CAST(value AS REAL) FROM metadata WHERE key = 'fps'";
    let rate = database.query_row(rate, [], |row| row.get::<_, f64>(0));
    let rate = (rate.ok().filter(|it| *it > 0.0 && it.is_finite()))
        .context("its metadata has no frame rate above 0, under the key `fps`.")?;

    let count = "SELECT count(*) FROM trajectory_data";
    let count = database.query_row(count, [], |row| row.get::<_, u32>(0));
    let mut rows = Positions::for_count(count.context(FOREIGN)? as usize)?;
    let query = database.prepare("SELECT frame, id, pos_x, pos_y FROM trajectory_data");
    let mut query = query.context(FOREIGN)?;
    let found = query.query_map([], |row| <(f64, f64, f64, f64)>::try_from(row));
    for (number, row) in (1..).zip(found.context(FOREIGN)?) {
        let (frame, id, x, y) = row.context(FOREIGN)?;
        (rows.push(frame / rate, id, [x, y], 0)).with_context(|| format!("row {number}"))?;
    }
    rows.into_recording()
}
