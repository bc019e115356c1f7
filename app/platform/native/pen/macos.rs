//! The pen on macOS. It moves the mouse, and a monitor sees each `NSEvent` just before winit does.

use std::cell::Cell;
use std::ptr::NonNull;
use std::rc::Rc;
use std::time::Duration;

use block2::RcBlock;
use objc2::rc::Retained;
use objc2::runtime::AnyObject;
use objc2::{class, msg_send, msg_send_id};
use objc2_app_kit::{NSEvent, NSEventMask, NSEventSubtype, NSEventType, NSPointingDeviceType};

use super::disguised::{Guise, Nib, System};

pub struct Monitor {
    /// The pen, if it made the latest event.
    nib: Rc<Cell<Option<Nib>>>,
    /// When the latest event was made, in seconds since the machine started.
    stamp: Rc<Cell<f64>>,
    token: Option<Retained<AnyObject>>,
}

impl System for Monitor {
    fn nib(&self, guise: Guise) -> Option<Nib> {
        self.nib.get().filter(|_| guise == Guise::Mouse)
    }

    fn age(&self, _: Guise) -> Duration {
        // SAFETY: Foundation has this class, and these are the types that its two methods return.
        let uptime: f64 = unsafe {
            let process: Retained<AnyObject> = msg_send_id![class!(NSProcessInfo), processInfo];
            msg_send![&process, systemUptime]
        };
        Duration::try_from_secs_f64(uptime - self.stamp.get()).unwrap_or_default()
    }
}

impl Default for Monitor {
    fn default() -> Self {
        let (nib, eraser) = (Rc::new(Cell::new(None)), Cell::new(false));
        let stamp = Rc::new(Cell::new(f64::INFINITY));
        let (latest, latest_stamp) = (nib.clone(), stamp.clone());
        let watch = RcBlock::new(move |event: NonNull<NSEvent>| -> *mut NSEvent {
            // SAFETY: AppKit keeps the event alive during the call.
            latest.set(nib_of(unsafe { event.as_ref() }, &eraser));
            // SAFETY: as above, and every kind of event has a stamp.
            latest_stamp.set(unsafe { event.as_ref().timestamp() });
            event.as_ptr()
        });
        let every = NSEventMask(u64::MAX);
        // SAFETY: the block hands each event back, and runs on the main thread, which this is.
        let token = unsafe { NSEvent::addLocalMonitorForEventsMatchingMask_handler(every, &watch) };
        Self { nib, stamp, token }
    }
}

impl Drop for Monitor {
    fn drop(&mut self) {
        if let Some(token) = &self.token {
            // SAFETY: it is this monitor's token, and is removed only once.
            unsafe { NSEvent::removeMonitor(token) };
        }
    }
}

/// Only the event of a pen that comes near says which end it is, so `eraser` remembers that.
fn nib_of(event: &NSEvent, eraser: &Cell<bool>) -> Option<Nib> {
    const OF_THE_TIP: [NSEventType; 4] = [
        NSEventType::MouseMoved,
        NSEventType::LeftMouseDown,
        NSEventType::LeftMouseDragged,
        NSEventType::LeftMouseUp,
    ];
    // SAFETY: each property is read only from the kinds of event that have it.
    unsafe {
        let kind = event.r#type();
        let subtype = OF_THE_TIP.contains(&kind).then(|| event.subtype());
        if kind == NSEventType::TabletProximity || subtype == Some(NSEventSubtype::TabletProximity)
        {
            eraser.set(event.pointingDeviceType() == NSPointingDeviceType::Eraser);
        }
        (subtype == Some(NSEventSubtype::TabletPoint)).then(|| Nib {
            eraser: eraser.get(),
            pressure: if kind == NSEventType::MouseMoved {
                0.0
            } else {
                event.pressure()
            },
        })
    }
}
