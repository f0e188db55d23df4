<?xml version="1.0" encoding="UTF-8"?>
<site>
  <feature id="org.hms.feature" version="0.0.0">
    <category name="org.hms"/>
  </feature>
  <category-def name="org.hms" label="HMS">
    <description>Energy-aware real-time scheduling</description>
  </category-def>
</site>
