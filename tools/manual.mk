# The reference pages as HTML, and the tutorials' output and pictures.

HTML := $(patsubst man/%,$(BUILD)/html/%.html,$(wildcard man/*.[1-8]))

.PHONY: html tutorials

html: $(HTML) $(BUILD)/html/index.html $(BUILD)/html/style.css

# Other projects' pages are not here, so their names are not links.
$(BUILD)/html/%.html: man/% tools/manual.mk
	@mkdir -p $(@D)
	mandoc -Thtml -O 'man=%N.%S.html,style=style.css' $< >$@
	@sed -Ei '/class="Xr"/ { s/ href="((lib)?mrf)/ own="\1/g; s/(class="Xr") href="[^"]*"/\1/g; s/ own="/ href="/g }' $@

$(BUILD)/html/index.html: $(BUILD)/html/mrf.7.html
	cp $< $@

$(BUILD)/html/style.css: man/style.css
	@mkdir -p $(@D)
	cp $< $@

tutorials: all
	PATH='$(abspath $(BUILD))/bin':$$PATH tools/tutorials.sh $(wildcard man/*.md)
