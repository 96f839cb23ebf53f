# `make install`, which honours PREFIX and DESTDIR, and `make deb`.

PREFIX ?= /usr/local
UNIT_DIR ?= $(PREFIX)/lib/systemd/system
PACKAGING := daemon/packaging

.PHONY: install deb

# Settings that are there already are the operator's, and stay.
install: all
	install -D -m 755 -t $(DESTDIR)$(PREFIX)/bin $(OUT)/cuffd $(OUT)/cuff-node
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/man/man1 $(PACKAGING)/man/*.1
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/share/doc/cuffd docs/*.md $(PACKAGING)/settings/nginx.conf
	install -D -m 644 $(PACKAGING)/systemd/sysusers.conf $(DESTDIR)$(PREFIX)/lib/sysusers.d/cuffd.conf
	install -D -m 644 -t $(DESTDIR)$(UNIT_DIR) $(PACKAGING)/systemd/cuffd*
	sed -i 's|/usr/bin/cuffd|$(PREFIX)/bin/cuffd|' $(DESTDIR)$(UNIT_DIR)/cuffd*.service
	for file in cuffd.conf mosquitto.conf; do \
	    [ -e $(DESTDIR)/etc/cuffd/$$file ] || \
	    install -D -m 644 $(PACKAGING)/settings/$$file $(DESTDIR)/etc/cuffd/$$file; \
	done

deb: all
	rm -rf $(OUT)/deb
	$(MAKE) -s install DESTDIR=$(OUT)/deb PREFIX=/usr UNIT_DIR=/lib/systemd/system
	$(PACKAGING)/debian/build.sh $(OUT)/deb $(VERSION) $(OUT)/cuffd_$(VERSION).deb
