//! Windows gives the program no console of its own, so commands print to the one that started them.

use windows_sys::Win32::Foundation::INVALID_HANDLE_VALUE;
use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE,
    STD_OUTPUT_HANDLE, SetStdHandle,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};

/// Joins the parent's console, if it has one. Streams that go to a file or a pipe stay as they are.
pub fn attach() {
    let streams = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE];
    let redirected = streams.map(|stream| Some((stream, handle(stream)?)));
    // SAFETY: it takes no pointer, and only fails where there is no console to join.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
    for (stream, handle) in redirected.into_iter().flatten() {
        // SAFETY: the handle is the one that this stream had, and nothing has closed it.
        unsafe { SetStdHandle(stream, handle) };
    }
}

/// Says in a box why the window cannot be opened, if the standard error leads nowhere.
pub fn show_if_unseen(error: &anyhow::Error) {
    if handle(STD_ERROR_HANDLE).is_none() {
        let wide = |text: &str| text.encode_utf16().chain([0]).collect::<Vec<u16>>();
        let (text, title) = (wide(&format!("{error:#}")), wide("Crowdsketch"));
        // SAFETY: both texts end in a zero, and outlive the call.
        unsafe { MessageBoxW(0, text.as_ptr(), title.as_ptr(), MB_ICONERROR) };
    }
}

fn handle(stream: u32) -> Option<isize> {
    // SAFETY: it takes no pointer.
    let handle = unsafe { GetStdHandle(stream) };
    (handle != 0 && handle != INVALID_HANDLE_VALUE).then_some(handle)
}
