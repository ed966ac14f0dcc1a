copy:0,16	kein rger
