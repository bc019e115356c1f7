//! A picture that lies under the plan, to be traced.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::is_default;

/// A photograph or a scan of a plan. It has no effect on the crowd.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Underlay {
    /// `[x0, y0, x1, y1]`: where its edges lie.
    pub bounds: [f64; 4],
    /// From 0 to 1.
    #[serde(default = "usual_opacity")]
    pub opacity: f64,
    /// The level that it lies on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub level: Option<String>,
    /// A PNG or JPEG file, in Base64.
    #[serde(with = "as_base64")]
    #[cfg_attr(test, schemars(with = "String"))]
    pub image: Arc<[u8]>,
}

impl Underlay {
    /// Whether a file begins as a PNG or a JPEG does.
    pub fn can_show(file: &[u8]) -> bool {
        file.starts_with(b"\x89PNG") || file.starts_with(b"\xFF\xD8\xFF")
    }

    /// A PNG or JPEG file's bytes, on the first level.
    pub fn new(image: Arc<[u8]>, bounds: [f64; 4]) -> Self {
        Self {
            bounds,
            opacity: usual_opacity(),
            level: None,
            image,
        }
    }
}

fn usual_opacity() -> f64 {
    0.5
}

mod as_base64 {
    use std::sync::Arc;

    use base64::prelude::{BASE64_STANDARD, Engine};
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(bytes: &[u8], out: S) -> Result<S::Ok, S::Error> {
        out.serialize_str(&BASE64_STANDARD.encode(bytes))
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(source: D) -> Result<Arc<[u8]>, D::Error> {
        let bytes = BASE64_STANDARD.decode(String::deserialize(source)?);
        bytes
            .map(Arc::from)
            .map_err(|_| D::Error::custom("this is not Base64"))
    }
}
