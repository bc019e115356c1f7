//! The pen, which winit does not report. Each platform has a small source of its own.
//!
//! The system also moves the mouse cursor for a pen or a finger, and winit reports these echoes as
//! a mouse. They are taken out here, so that whatever is left is the real mouse.

mod sorter;
#[cfg(all(unix, not(target_os = "macos")))]
mod x11;

use winit::event::WindowEvent;
use winit::window::Window;

use sorter::Sorter;
pub use sorter::{PenEvent, PenPhase, Sorted};

/// A platform's way to the pen.
trait Tablet {
    /// Hands over all that the pen has done up to now.
    fn read(&mut self, sorter: &mut Sorter);
}

/// Adds the pen's events to a window's, in the order in which they happened.
pub struct PenSource {
    tablet: Option<Box<dyn Tablet>>,
    sorter: Sorter,
}

impl PenSource {
    /// Where the platform has no source, or it cannot be opened, a pen works as a mouse.
    pub fn new(window: &Window) -> Self {
        let tablet = open(window).unwrap_or_else(|error| {
            eprintln!("warning: a pen will work as a mouse, without pressure: {error:#}");
            None
        });
        Self {
            tablet,
            sorter: Sorter::default(),
        }
    }

    /// Takes every event of the window, and gives the events to act on.
    pub fn sort(&mut self, event: WindowEvent) -> Vec<Sorted> {
        use WindowEvent::{AxisMotion, CursorMoved, MouseInput};
        // Whatever a pen does has one of these echoes, so the source needs no thread to wake it.
        if let Some(tablet) = &mut self.tablet
            && matches!(
                event,
                CursorMoved { .. } | MouseInput { .. } | AxisMotion { axis: 2.., .. }
            )
        {
            tablet.read(&mut self.sorter);
        }
        self.sorter.sort(event)
    }

    /// Gives the events that were held back. Call it when the window has no more.
    pub fn flush(&mut self) -> Vec<Sorted> {
        self.sorter.flush()
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
fn open(window: &Window) -> anyhow::Result<Option<Box<dyn Tablet>>> {
    // On X11, winit's id is the server's.
    let id = u32::try_from(u64::from(window.id()))?;
    Ok(Some(Box::new(x11::XInput::open(id)?)))
}

#[cfg(not(all(unix, not(target_os = "macos"))))]
fn open(_: &Window) -> anyhow::Result<Option<Box<dyn Tablet>>> {
    Ok(None)
}
