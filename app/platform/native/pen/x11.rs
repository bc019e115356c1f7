//! The pen on X11 and XWayland, through an XInput 2 connection beside winit's.
//!
//! winit listens to the master pointer, which merges all devices. This listens to each pen itself.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use anyhow::Result;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xinput::{
    ButtonPressEvent, ConnectionExt as _, Device, DeviceClassDataValuator, DeviceId, DeviceType,
    EventMask, Fp3232, ValuatorMode, XIDeviceInfo, XIEventMask,
};
use x11rb::protocol::xproto::{Atom, ConnectionExt as _, Window};
use x11rb::rust_connection::RustConnection;

use super::event::{PenEvent, PenPhase};
use super::sorter::Sorter;

/// The button that is the pen's tip. The others are on its barrel.
const TIP: u32 = 1;
/// Words in the names of a tablet's other parts, to which drivers also give a pressure axis.
const NOT_PENS: [&str; 5] = ["pad", "touchpad", "touch", "finger", "cursor"];
/// A server's stamp that seems older than this has jumped, as it does when the machine sleeps.
const LONGEST_DELAY: Duration = Duration::from_secs(10);

pub(super) struct XInput {
    connection: RustConnection,
    root: Window,
    window: Window,
    pressure_label: Atom,
    pens: HashMap<DeviceId, Pen>,
    /// The last event's time: in the server's milliseconds, and by our clock.
    clock: Option<(u32, Instant)>,
}

impl XInput {
    /// Hands over all that the pen has done up to now.
    pub(super) fn read(&mut self, sorter: &mut Sorter) {
        // A device that vanishes while it is asked about sends another hierarchy event, and a
        // server that has gone closes the window too. Neither needs more from us.
        let _ = self.read_events(sorter);
    }

    pub(super) fn open(window: Window) -> Result<Self> {
        let (connection, _) = x11rb::connect(None)?;
        // From version 2.2 on, touchscreens say that they are.
        connection.xinput_xi_query_version(2, 2)?.reply()?;
        let root = connection.get_geometry(window)?.reply()?.root;
        let pressure_label = connection
            .intern_atom(false, b"Abs Pressure")?
            .reply()?
            .atom;
        let mut source = Self {
            connection,
            root,
            window,
            pressure_label,
            pens: HashMap::new(),
            clock: None,
        };
        source.listen(root, Device::ALL.into(), XIEventMask::HIERARCHY)?;
        source.find_pens()?;
        Ok(source)
    }

    fn listen(&self, window: Window, deviceid: DeviceId, mask: XIEventMask) -> Result<()> {
        let masks = [EventMask {
            deviceid,
            mask: vec![mask],
        }];
        Ok(self
            .connection
            .xinput_xi_select_events(window, &masks)?
            .check()?)
    }

    /// Listens to the pens that are plugged in now, and returns those that have gone.
    fn find_pens(&mut self) -> Result<Vec<Pen>> {
        let mut found = HashMap::new();
        for device in self
            .connection
            .xinput_xi_query_device(Device::ALL)?
            .reply()?
            .infos
        {
            let mask =
                XIEventMask::MOTION | XIEventMask::BUTTON_PRESS | XIEventMask::BUTTON_RELEASE;
            if let Some(mut pen) = Pen::recognise(&device, self.pressure_label)
                && self.listen(self.window, device.deviceid, mask).is_ok()
            {
                pen.stroke = self
                    .pens
                    .remove(&device.deviceid)
                    .and_then(|known| known.stroke);
                found.insert(device.deviceid, pen);
            }
        }
        Ok(std::mem::replace(&mut self.pens, found)
            .into_values()
            .collect())
    }

    fn read_events(&mut self, sorter: &mut Sorter) -> Result<()> {
        // The reply comes after every event that the server has handled, so none is missed.
        let screen = self.connection.get_geometry(self.root)?.reply()?;
        let screen = [screen.width, screen.height].map(f64::from);
        while let Some(event) = self.connection.poll_for_event()? {
            match event {
                Event::XinputMotion(event) => self.report(&event, None, screen, sorter),
                Event::XinputButtonPress(event) => self.report(&event, Some(true), screen, sorter),
                Event::XinputButtonRelease(event) => {
                    self.report(&event, Some(false), screen, sorter)
                }
                Event::XinputHierarchy(_) => {
                    for last in self.find_pens()?.into_iter().filter_map(|gone| gone.stroke) {
                        sorter.expect(
                            last.position,
                            Some(false),
                            Some(PenEvent {
                                phase: PenPhase::Cancel,
                                ..last
                            }),
                        );
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn report(
        &mut self,
        event: &ButtonPressEvent,
        pressed: Option<bool>,
        screen: [f64; 2],
        sorter: &mut Sorter,
    ) {
        let time = self.instant(event.time);
        let Some(pen) = self.pens.get_mut(&event.deviceid) else {
            return;
        };
        let position = pen.follow(event, screen);
        // The event's own buttons are those before it. They end a stroke whose release went elsewhere.
        let was_down = event
            .button_mask
            .first()
            .is_some_and(|buttons| buttons & (1 << TIP) != 0);
        let phase = match (pressed, pen.stroke.is_some()) {
            (Some(_), _) if event.detail != TIP => return sorter.expect(position, pressed, None),
            (Some(true), _) => PenPhase::Down,
            (None, true) if was_down => PenPhase::Move,
            (_, true) => PenPhase::Up,
            (_, false) => PenPhase::Hover,
        };
        let event = PenEvent {
            eraser: pen.eraser,
            phase,
            position,
            pressure: pen.pressure.share as f32,
            time,
        };
        pen.stroke = matches!(phase, PenPhase::Down | PenPhase::Move).then_some(event);
        sorter.expect(position, pressed, Some(event));
    }

    /// Turns a server's stamp into our time. It never lies in the future, so it soon is exact.
    fn instant(&mut self, stamp: u32) -> Instant {
        let now = Instant::now();
        let since = |(last, then): (u32, Instant)| {
            then + Duration::from_millis(stamp.wrapping_sub(last).into())
        };
        let time = self
            .clock
            .map(since)
            .filter(|time| now - *time < LONGEST_DELAY)
            .map_or(now, |time| time.min(now));
        self.clock = Some((stamp, time));
        time
    }
}

/// One end of a pen. X gives each end a device of its own.
struct Pen {
    eraser: bool,
    x: Axis,
    y: Axis,
    pressure: Axis,
    /// The latest event of the stroke, while the tip is down.
    stroke: Option<PenEvent>,
}

impl Pen {
    fn recognise(device: &XIDeviceInfo, pressure_label: Atom) -> Option<Self> {
        let name = String::from_utf8_lossy(&device.name).to_lowercase();
        let is_touch = device
            .classes
            .iter()
            .any(|class| class.data.as_touch().is_some());
        if device.type_ != DeviceType::SLAVE_POINTER
            || !device.enabled
            || is_touch
            || is_another_part(&name)
        {
            return None;
        }
        let axis = |wanted: &dyn Fn(&DeviceClassDataValuator) -> bool| {
            let mut axes = device
                .classes
                .iter()
                .filter_map(|class| class.data.as_valuator());
            axes.find(|axis| wanted(axis)).and_then(Axis::new)
        };
        Some(Self {
            eraser: name.contains("eraser"),
            x: axis(&|axis| axis.number == 0 && axis.mode == ValuatorMode::ABSOLUTE)?,
            y: axis(&|axis| axis.number == 1 && axis.mode == ValuatorMode::ABSOLUTE)?,
            pressure: axis(&|axis| axis.label == pressure_label)?,
            stroke: None,
        })
    }

    /// Reads the axes, and returns the place in the window. The event's own place is the cursor's,
    /// which is one event behind.
    fn follow(&mut self, event: &ButtonPressEvent, screen: [f64; 2]) -> [f64; 2] {
        let is_set = |bit: &usize| event.valuator_mask[bit / 32] & (1 << (bit % 32)) != 0;
        for (number, value) in (0..event.valuator_mask.len() * 32)
            .filter(is_set)
            .zip(&event.axisvalues)
        {
            for axis in [&mut self.x, &mut self.y, &mut self.pressure] {
                if usize::from(axis.number) == number {
                    axis.set(*value);
                }
            }
        }
        let corner = |root: i32, inside: i32| (f64::from(root) - f64::from(inside)) / 65536.0;
        [
            self.x.share * screen[0] - corner(event.root_x, event.event_x),
            self.y.share * screen[1] - corner(event.root_y, event.event_y),
        ]
    }
}

/// Drivers put the part last, as in "Wacom Intuos Pen and Touch Finger touch" or "tablet cursor:14".
fn is_another_part(name: &str) -> bool {
    let last_word = name
        .split(|letter: char| !letter.is_alphabetic())
        .rfind(|word| !word.is_empty());
    last_word.is_some_and(|word| NOT_PENS.contains(&word))
}

struct Axis {
    number: u16,
    least: f64,
    span: f64,
    /// The latest value, from 0 to 1. Events leave out the axes that have not changed.
    share: f64,
}

impl Axis {
    fn new(class: &DeviceClassDataValuator) -> Option<Self> {
        let (least, most) = (real(class.min), real(class.max));
        let mut axis = Self {
            number: class.number,
            least,
            span: most - least + 1.0,
            share: 0.0,
        };
        axis.set(class.value);
        (most > least).then_some(axis)
    }

    fn set(&mut self, value: Fp3232) {
        self.share = ((real(value) - self.least) / self.span).clamp(0.0, 1.0);
    }
}

fn real(fixed: Fp3232) -> f64 {
    f64::from(fixed.integral) + f64::from(fixed.frac) / 2f64.powi(32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tablets_pen_is_told_from_its_other_parts_by_name() {
        for pen in [
            "wacom intuos pen and touch pen stylus",
            "elan touchscreen stylus pen (0)",
            "xwayland-tablet eraser:14",
        ] {
            assert!(!is_another_part(pen), "{pen}");
        }
        for other in [
            "wacom intuos pad pad",
            "wacom hid 52c2 finger touch",
            "xwayland-tablet cursor:14",
        ] {
            assert!(is_another_part(other), "{other}");
        }
    }
}
