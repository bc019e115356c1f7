//! A scene in, a moving crowd out.
