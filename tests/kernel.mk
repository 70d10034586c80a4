# make deps kernel-test [KERNEL_ARCHIVE=linux.tar.xz]    judge the Linux formats by the kernel's own sources

KERNEL         := $(BUILD)/kernel
KERNEL_ARCHIVE ?= $(lastword $(sort $(wildcard /usr/src/linux-source-*.tar.xz)))
KERNEL_FILES   := Documentation/devicetree/bindings/display/lvds*.yaml \
                  Documentation/devicetree/bindings/display/panel/*.yaml \
                  drivers/gpu/drm/panel/panel-simple.c drivers/gpu/drm/panel/panel-edp.c \
                  include/drm/drm_connector.h include/drm/drm_edid.h include/drm/drm_modes.h \
                  include/linux/hdmi.h include/linux/mod_devicetable.h include/video/display_timing.h \
                  include/uapi/drm/drm_mode.h include/uapi/linux/media-bus-format.h

PACKAGES += $(if $(filter kernel-test,$(MAKECMDGOALS)),linux-source dt-schema xz-utils)
SCRIPTS  += tests/kernel/definitions.py

.PHONY: kernel-test

# `deps` may install the archive after make has read this file, so the shell looks for it again.
$(KERNEL)/unpacked: $(KERNEL_ARCHIVE) tests/kernel.mk | $(AFTER_DEPS)
	rm -rf $(KERNEL)
	mkdir -p $(KERNEL)
	tar -xf $(or $(KERNEL_ARCHIVE),/usr/src/linux-source-*.tar.xz) -C $(KERNEL) --strip-components=1 \
	    --wildcards --no-wildcards-match-slash $(foreach file,$(KERNEL_FILES),'*/$(file)')
	touch $@

kernel-test: $(BUILD)/panelc $(KERNEL)/unpacked
	BUILD='$(abspath $(BUILD))' PYTHONPATH=tests/e2e python3 -B tests/kernel/test_kernel.py
