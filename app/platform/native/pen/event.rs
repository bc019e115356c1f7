//! What every platform's pen source gives.

use std::time::Instant;

use winit::event::WindowEvent;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PenEvent {
    /// Whether it is the pen's other end.
    pub eraser: bool,
    pub phase: PenPhase,
    /// Physical pixels from the window's top left.
    pub position: [f64; 2],
    /// From 0 to 1.
    pub pressure: f32,
    /// When it happened, which on a busy machine is well before it is read.
    pub time: Instant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PenPhase {
    Hover,
    Down,
    Move,
    Up,
    /// The pen was unplugged in the middle of a stroke.
    Cancel,
}

#[derive(Debug, PartialEq)]
pub enum Sorted {
    Pen(PenEvent),
    /// Its cursor moves and buttons are those of a real mouse.
    Window(WindowEvent),
    /// A finger's event, and when the device made it.
    Stamped(WindowEvent, Instant),
}
