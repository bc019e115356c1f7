//! DWG, which is turned into DXF and read as that.

use std::io::Cursor;

use acadrust::io::dwg::{DwgReadOptions, DwgReader};
use acadrust::io::dxf::DxfWriter;

use super::error::{ImportError, Result, refuse};

/// Bytes of the file, and of all that it unpacks to.
const LARGEST: usize = 50 << 20;
const MOST_UNPACKED: usize = 250 << 20;

pub(super) fn as_dxf(bytes: &[u8]) -> Result<Vec<u8>> {
    if bytes.len() > LARGEST {
        return refuse(format!(
            "the drawing is past the limit of {} MB. Purge it, or export fewer layers.",
            LARGEST >> 20
        ));
    }
    let options = DwgReadOptions::default()
        .with_max_decompressed_bytes(MOST_UNPACKED)
        .with_max_section_bytes(MOST_UNPACKED);
    let unreadable = |cause| {
        ImportError::new(format!(
            "this DWG cannot be read ({cause}). It may be damaged or cut short: save it again, or as DXF."
        ))
    };
    let document = DwgReader::from_stream_with_options(Cursor::new(bytes), options).read();
    DxfWriter::new(&document.map_err(unreadable)?)
        .write_to_vec()
        .map_err(unreadable)
}
