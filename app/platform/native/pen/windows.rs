//! The pen on Windows. winit reports it as a touch, whose id is the system's pointer id.

use std::time::Duration;

use windows_sys::Win32::System::SystemInformation::GetTickCount;
use windows_sys::Win32::UI::Input::Pointer::{
    GetPointerInfo, GetPointerPenInfo, POINTER_INFO, POINTER_PEN_INFO,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GetMessageTime, PEN_FLAG_ERASER, PEN_FLAG_INVERTED,
};

use super::disguised::{Guise, Nib, System};

/// What `POINTER_PEN_INFO` gives for the hardest press.
const FULL_PRESSURE: f32 = 1024.0;

#[derive(Default)]
pub struct Pointers;

impl System for Pointers {
    fn nib(&self, guise: Guise) -> Option<Nib> {
        let Guise::Finger(id) = guise else {
            return None;
        };
        // SAFETY: the struct holds only numbers, for which zero is valid.
        let mut pen: POINTER_PEN_INFO = unsafe { std::mem::zeroed() };
        // SAFETY: it writes only to `pen`. It fails for any id that is not a pen's.
        let is_pen = unsafe { GetPointerPenInfo(id.try_into().ok()?, &mut pen) } != 0;
        is_pen.then_some(Nib {
            eraser: pen.penFlags & (PEN_FLAG_ERASER | PEN_FLAG_INVERTED) != 0,
            pressure: pen.pressure as f32 / FULL_PRESSURE,
        })
    }

    fn age(&self, guise: Guise) -> Duration {
        // SAFETY: the struct holds only numbers, for which zero is valid.
        let mut pointer: POINTER_INFO = unsafe { std::mem::zeroed() };
        if let Guise::Finger(id) = guise {
            // SAFETY: it writes only to `pointer`.
            unsafe { GetPointerInfo(id as u32, &mut pointer) };
        }
        // SAFETY: neither takes an argument.
        let (message, now) = unsafe { (GetMessageTime().cast_unsigned(), GetTickCount()) };
        // A device need not stamp its events. The count wraps, and a stamp may be a tick ahead of it.
        let stamp = if pointer.dwTime == 0 {
            message
        } else {
            pointer.dwTime
        };
        Duration::from_millis(
            now.wrapping_sub(stamp)
                .cast_signed()
                .try_into()
                .unwrap_or(0),
        )
    }
}
