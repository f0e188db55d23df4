<?xml version="1.0" encoding="UTF-8"?>
<feature id="org.hms.feature" label="HMS: energy-aware real-time scheduling" version="@version@" provider-name="HMS">
  <description>An editor for .hms files with live feasibility, a builder for schedule tables, a Schedule view, and wizards for new and imported models.</description>
  <license url="https://www.eclipse.org/legal/epl-2.0/">HMS is made available under the Eclipse Public License 2.0. The plug-in's NOTICE.md lists the libraries that it embeds, with their licences.</license>
  <plugin id="org.hms.dsl.ui" version="@version@" unpack="false"/>
</feature>
