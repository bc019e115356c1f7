//! Finds a graphics device, and notices when it fails.

use std::sync::{Arc, OnceLock};

use anyhow::{Result, anyhow, bail};

const NO_DRIVER: &str = "no graphics driver was found. Install a Vulkan driver (on Debian or Ubuntu: \
    mesa-vulkan-drivers and libvulkan1). `crowdsketch run` needs no graphics driver and no display.";

pub struct Device {
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// This device as a run knows it, to step on.
    pub shared: crowdsketch_navcore::Gpu,
    failure: Arc<OnceLock<String>>,
}

pub fn instance(backends: wgpu::Backends) -> wgpu::Instance {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.backends = backends;
    descriptor.flags = wgpu::InstanceFlags::empty();
    wgpu::Instance::new(descriptor.with_env())
}

/// What to say when wgpu finds nothing to draw with.
pub fn no_driver<Cause>(_: Cause) -> anyhow::Error {
    anyhow!(NO_DRIVER)
}

impl Device {
    pub async fn new(
        instance: &wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Self> {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env().unwrap_or_default(),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = instance
            .request_adapter(&options)
            .await
            .map_err(no_driver)?;
        let descriptor = wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = adapter.request_device(&descriptor).await.map_err(|error| {
            anyhow!(
                "the graphics device {:?} cannot be opened: {error}",
                adapter.get_info().name
            )
        })?;

        // Without these, wgpu panics, and unsaved work would go with it.
        let failure = Arc::new(OnceLock::new());
        let (erred, lost) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            _ = erred.set(error.to_string())
        }));
        device.set_device_lost_callback(move |_, message| _ = lost.set(message));
        Ok(Self {
            shared: crowdsketch_navcore::Gpu::shared(&device, &queue),
            adapter,
            device,
            queue,
            failure,
        })
    }

    /// The first thing that went wrong on the device, if anything has.
    pub fn check(&self) -> Result<()> {
        match self.failure.get() {
            Some(failure) => bail!("the graphics device failed: {failure}"),
            None => Ok(()),
        }
    }

    /// The most pixels along one side of a picture.
    pub fn longest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// A texture to draw on, and to use as `usage` says.
    pub fn texture(
        &self,
        size: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width: size[0],
                height: size[1],
                depth_or_array_layers: 1,
            },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        })
    }
}

/// Begins to draw on a texture, which is first filled with a colour.
pub fn begin_pass(
    encoder: &mut wgpu::CommandEncoder,
    target: &wgpu::Texture,
    colour: egui::Color32,
) -> wgpu::RenderPass<'static> {
    let [r, g, b, a] = colour.to_normalized_gamma_f32().map(f64::from);
    let attachment = wgpu::RenderPassColorAttachment {
        view: &target.create_view(&Default::default()),
        depth_slice: None,
        resolve_target: None,
        ops: wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a }),
            store: wgpu::StoreOp::Store,
        },
    };
    let descriptor = wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    };
    encoder.begin_render_pass(&descriptor).forget_lifetime()
}
