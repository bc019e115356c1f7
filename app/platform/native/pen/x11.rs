//! The pen on X11 and XWayland, through an XInput 2 connection beside winit's.
//!
//! winit listens to the master pointer, which merges all devices. This listens to each pen itself.
//! winit also drops the stamps of touches, so they are taken here from the raw events.

use std::collections::{HashMap, VecDeque};
use std::time::{Duration, Instant};

use anyhow::Result;
use winit::event::{Touch, TouchPhase};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xinput::{
    ButtonPressEvent, ConnectionExt as _, Device, DeviceClassDataValuator, DeviceId, DeviceType,
    EventMask, Fp3232, RawTouchBeginEvent, ValuatorMode, XIDeviceInfo, XIEventMask,
};
use x11rb::protocol::xproto::{self, Atom, AtomEnum, ConnectionExt as _, PropMode, Window};
use x11rb::rust_connection::RustConnection;

use super::event::{PenEvent, PenPhase};
use super::sorter::Sorter;

/// The button that is the pen's tip. The others are on its barrel.
const TIP: u32 = 1;
/// Words in the names of a tablet's other parts, to which drivers also give a pressure axis.
const NOT_PENS: [&str; 5] = ["pad", "touchpad", "touch", "finger", "cursor"];
/// A server's clock that seems further behind than this has jumped, as it does when the machine sleeps.
const LONGEST_DELAY: Duration = Duration::from_secs(10);
/// How many stamps of touches are kept. Those on other windows are never asked for.
const MOST_TOUCHES: usize = 8192;

pub(super) struct XInput {
    connection: RustConnection,
    root: Window,
    window: Window,
    pressure_label: Atom,
    pens: HashMap<DeviceId, Pen>,
    /// The id, phase and stamp of each touch that winit has yet to report.
    touches: VecDeque<(u64, TouchPhase, u32)>,
    /// A hidden window. The server tells the time when one of its properties changes.
    clock_window: Window,
    clock: ServerClock,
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
        let clock_window = connection.generate_id()?;
        let class = xproto::WindowClass::INPUT_ONLY;
        let changes = xproto::CreateWindowAux::new().event_mask(xproto::EventMask::PROPERTY_CHANGE);
        connection
            .create_window(0, clock_window, root, 0, 0, 1, 1, 0, class, 0, &changes)?
            .check()?;
        let mut source = Self {
            connection,
            root,
            window,
            pressure_label,
            pens: HashMap::new(),
            touches: VecDeque::new(),
            clock_window,
            clock: ServerClock(0, Instant::now()),
        };
        source.listen(root, Device::ALL.into(), XIEventMask::HIERARCHY)?;
        // Only one client may listen to a window's touches, but any may to the raw ones. A server
        // that has none still has pens.
        let touches = XIEventMask::RAW_TOUCH_BEGIN
            | XIEventMask::RAW_TOUCH_UPDATE
            | XIEventMask::RAW_TOUCH_END;
        let _ = source.listen(root, Device::ALL_MASTER.into(), touches);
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
        let (mode, name, kind) = (PropMode::REPLACE, AtomEnum::WM_NAME, AtomEnum::STRING);
        self.connection
            .change_property(mode, self.clock_window, name, kind, 8, 0, &[])?;
        // The reply comes after every event that the server has handled, so none is missed.
        let screen = self.connection.get_geometry(self.root)?.reply()?;
        let screen = [screen.width, screen.height].map(f64::from);
        let mut events = Vec::new();
        while let Some(event) = self.connection.poll_for_event()? {
            match event {
                Event::PropertyNotify(event) => self.clock.set(event.time, Instant::now()),
                event => events.push(event),
            }
        }
        for event in events {
            match event {
                Event::XinputRawTouchBegin(event) => self.note_touch(&event, TouchPhase::Started),
                Event::XinputRawTouchUpdate(event) => self.note_touch(&event, TouchPhase::Moved),
                Event::XinputRawTouchEnd(event) => self.note_touch(&event, TouchPhase::Ended),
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
        let time = self.clock.instant(event.time);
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

    fn note_touch(&mut self, event: &RawTouchBeginEvent, phase: TouchPhase) {
        if self.touches.len() == MOST_TOUCHES {
            self.touches.pop_front();
        }
        self.touches
            .push_back((event.detail.into(), phase, event.time));
    }

    /// When the device made a touch that winit reports. Both get the server's events in one order.
    pub(super) fn time_of(&mut self, touch: &Touch) -> Option<Instant> {
        let mut touches = self.touches.iter();
        let index = touches.position(|it| (it.0, it.1) == (touch.id, touch.phase))?;
        let (.., stamp) = self.touches.remove(index)?;
        if touch.phase == TouchPhase::Ended {
            self.touches.retain(|it| it.0 != touch.id);
        }
        Some(self.clock.instant(stamp))
    }
}

/// One moment, in the server's milliseconds and by our clock.
struct ServerClock(u32, Instant);

impl ServerClock {
    /// Takes the server's time, which reached us at `now`. The answer that came quickest is kept.
    fn set(&mut self, stamp: u32, now: Instant) {
        let expected = self.instant(stamp);
        let has_jumped = now - expected > LONGEST_DELAY;
        *self = Self(stamp, if has_jumped { now } else { expected.min(now) });
    }

    fn instant(&self, stamp: u32) -> Instant {
        let ahead = stamp.wrapping_sub(self.0).cast_signed();
        let apart = Duration::from_millis(ahead.unsigned_abs().into());
        match ahead < 0 {
            true => self.1.checked_sub(apart).unwrap_or(self.1),
            false => self.1 + apart,
        }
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
    fn stamps_keep_their_distance_through_a_slow_answer_a_wrap_and_a_sleep() {
        let start = Instant::now();
        let at = |milliseconds| start + Duration::from_millis(milliseconds);
        let mut clock = ServerClock(u32::MAX - 99, start);
        clock.set(60_000, at(60_900));
        assert_eq!(clock.instant(u32::MAX - 49), at(50));
        assert_eq!(clock.instant(20), at(120));
        clock.set(61_000, at(500_000));
        assert_eq!(clock.instant(60_990), at(499_990));
    }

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
