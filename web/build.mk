# The dashboard, as C for the daemon to compile in. A file web/PATH is served as /web/PATH.

WEB_FILES := $(sort $(shell find web -name '*.html' -o -name '*.css' -o -name '*.js' -o -name '*.svg'))

build/embedded/web.c: daemon/embed.sh $(WEB_FILES)
	@mkdir -p $(@D)
	@daemon/embed.sh web_files web $(WEB_FILES) >$@
