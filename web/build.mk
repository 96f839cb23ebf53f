# The dashboard, as C for the daemon to compile in. A file web/PATH is served as /web/PATH.

WEB_FILES := $(sort $(shell find web -name '*.html' -o -name '*.css' -o -name '*.js' -o -name '*.svg'))
# These keep their whole path, under /web/.
WEB_PACKAGES := $(addprefix node_modules/uplot/dist/,uPlot.esm.js uPlot.min.css)

build/embedded/web.c: daemon/embed.sh $(WEB_FILES) $(NODE_RUNTIME)
	@mkdir -p $(@D)
	@daemon/embed.sh web_files web $(WEB_FILES) $(WEB_PACKAGES) >$@
