//! Strokes in, a symbol or nothing out.
