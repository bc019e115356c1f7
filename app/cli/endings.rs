//! Flags whose file's extension picks its format.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::platform::files;

pub fn one_of(extensions: &'static [&'static str]) -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| {
        match extensions.contains(&files::extension(&path).as_str()) {
            true => Ok(path),
            false => Err(format!(
                "give a name that ends in .{}",
                extensions.join(" or .")
            )),
        }
    })
}
