//! A scene in, a moving crowd out.

pub mod scene;
