#!/bin/sh
# A pretend test of the shop in shop.pict, with one fault for `tway run` to find.
# Usage: shop.sh OS DATABASE
if [ "$1" = iOS ] && [ "$2" = Oracle ]; then
    echo "checkout with $TWAY_BROWSER: the basket is empty"
    exit 1
fi
