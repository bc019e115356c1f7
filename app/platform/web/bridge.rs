//! What the page's scripts, in `web/src`, do for the app.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = bridge)]
extern "C" {
    #[wasm_bindgen(js_name = readFile)]
    pub fn read_file(name: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = writeFile, catch)]
    pub fn write_file(name: &str, bytes: &[u8]) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = writePlayer)]
    pub fn write_player(file: &str, name: &str, scene: &str);
    #[wasm_bindgen(js_name = showPage)]
    pub fn show_page(name: &str) -> bool;
    /// These two promise a file's name, or nothing if they are cancelled.
    #[wasm_bindgen(js_name = pickFile)]
    pub fn pick_file() -> js_sys::Promise;
    #[wasm_bindgen(js_name = pickPlace)]
    pub fn pick_place(name: &str, kind: &str, extension: &str) -> js_sys::Promise;
    /// Deletes an autosave that was left behind: at once, or when this tab's own has been written.
    #[wasm_bindgen(js_name = dropCopy)]
    pub fn drop_copy(id: &str, at_once: bool);

    #[wasm_bindgen(js_name = newCanvas)]
    pub fn new_canvas() -> wgpu::web_sys::HtmlCanvasElement;
    #[wasm_bindgen(js_name = drawLetter)]
    pub fn draw_letter(letter: &str, pixels: f32) -> Vec<f32>;
    pub fn wake();

    pub fn cores() -> usize;
    #[wasm_bindgen(js_name = commandRun)]
    pub fn command_run(run: usize, command: &[u8]);
    #[wasm_bindgen(js_name = endRun)]
    pub fn end_run(run: usize);
    /// Promises the task's outcome, or nothing if its worker ends on a fault. It is refused, with a
    /// sentence, if the task's `kind` is `import` and the importers cannot be had.
    pub fn perform(id: u32, task: &[u8], file: Option<&str>, kind: &str) -> js_sys::Promise;
    pub fn cancel(id: u32);
    /// Tells the page how far a worker's task has got.
    pub fn progress(share: f32);
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    pub fn log_error(text: &str);
}
