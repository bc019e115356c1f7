//! What is said of a plan that cannot be imported.

/// Says what is wrong with a plan, and what to do. It does not name the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ImportError(String);

pub(super) type Result<T> = std::result::Result<T, ImportError>;

impl ImportError {
    pub(super) fn new(message: impl ToString) -> Self {
        Self(message.to_string())
    }

    pub(super) fn damaged(cause: impl std::fmt::Display) -> Self {
        Self(format!(
            "the file is damaged or cut short ({cause}). Export or download it again."
        ))
    }
}

pub(super) fn refuse<T>(message: impl ToString) -> Result<T> {
    Err(ImportError::new(message))
}
