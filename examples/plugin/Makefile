# Builds the plug-in against an installed Gemini. If pkg-config does not find that, set
# PKG_CONFIG_PATH to PREFIX/lib/pkgconfig.
CFLAGS = -O2 -Wall -Wextra
PKG_CONFIG = pkg-config
GEMINI_CFLAGS = $(shell $(PKG_CONFIG) --cflags gemini)
GEMINI_LIBS = $(shell $(PKG_CONFIG) --libs gemini)

bench.so: bench.c
	$(CC) $(CFLAGS) $(GEMINI_CFLAGS) -shared -fPIC $(LDFLAGS) -o $@ bench.c $(GEMINI_LIBS)

clean:
	rm -f bench.so

.PHONY: clean
