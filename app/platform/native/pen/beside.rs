//! A pen whose events come beside the window's, as on X11.
//!
//! The system also moves the mouse cursor for a pen or a finger, and winit reports these echoes as
//! a mouse. They are taken out here, so that whatever is left is the real mouse.

use winit::event::WindowEvent;
use winit::window::Window;

use super::event::Sorted;
use super::sorter::Sorter;
use super::x11::XInput;

/// Adds the pen's events to a window's, in the order in which they happened.
pub struct PenSource {
    tablet: Option<XInput>,
    sorter: Sorter,
}

impl PenSource {
    /// Where the source cannot be opened, a pen works as a mouse.
    pub fn new(window: &Window) -> Self {
        let tablet = open(window).inspect_err(|error| {
            eprintln!("warning: a pen will work as a mouse, without pressure: {error:#}");
        });
        Self {
            tablet: tablet.ok(),
            sorter: Sorter::default(),
        }
    }

    /// Takes every event of the window, and gives the events to act on.
    pub fn sort(&mut self, event: WindowEvent) -> Vec<Sorted> {
        use WindowEvent::{AxisMotion, CursorMoved, MouseInput, Touch};
        // Whatever a pen does has one of these echoes, so the source needs no thread to wake it.
        if let Some(tablet) = &mut self.tablet
            && matches!(
                event,
                CursorMoved { .. } | MouseInput { .. } | Touch(_) | AxisMotion { axis: 2.., .. }
            )
        {
            tablet.read(&mut self.sorter);
        }
        let stamp = |sorted| match (sorted, &mut self.tablet) {
            (Sorted::Window(Touch(touch)), Some(tablet)) => match tablet.time_of(&touch) {
                Some(time) => Sorted::Stamped(Touch(touch), time),
                None => Sorted::Window(Touch(touch)),
            },
            (sorted, _) => sorted,
        };
        self.sorter.sort(event).into_iter().map(stamp).collect()
    }

    /// Gives the events that were held back. Call it when the window has no more.
    pub fn flush(&mut self) -> Vec<Sorted> {
        self.sorter.flush()
    }
}

fn open(window: &Window) -> anyhow::Result<XInput> {
    // On X11, winit's id is the server's.
    XInput::open(u32::try_from(u64::from(window.id()))?)
}
