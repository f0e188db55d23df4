<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.eclipse.core.contenttype.contentTypes">
    <content-type id="org.hms.dsl.ui.model" name="HMS Model" base-type="org.eclipse.core.runtime.text"
                  file-extensions="hms" describer="org.hms.dsl.ui.EncodingDescriber"/>
  </extension>

  <!-- The editor -->
  <extension point="org.eclipse.ui.editors">
    <editor id="org.hms.dsl.ui.editor" name="HMS Editor" icon="icons/system.png" default="true" extensions="hms"
            class="org.hms.dsl.ui.editor.HmsEditor"
            contributorClass="org.eclipse.ui.editors.text.TextEditorActionContributor">
      <contentTypeBinding contentTypeId="org.hms.dsl.ui.model"/>
    </editor>
  </extension>
  <extension point="org.eclipse.ui.contexts">
    <context id="org.hms.dsl.ui.editing" name="Editing HMS Models" parentId="org.eclipse.ui.textEditorScope"/>
  </extension>
  <extension point="org.eclipse.ui.commands">
    <category id="org.hms.dsl.ui.commands" name="HMS"/>
    <command id="org.hms.dsl.ui.openDeclaration" name="Open Declaration" categoryId="org.hms.dsl.ui.commands"/>
    <command id="org.hms.dsl.ui.rename" name="Rename..." categoryId="org.hms.dsl.ui.commands"/>
    <command id="org.hms.dsl.ui.format" name="Format" categoryId="org.hms.dsl.ui.commands"/>
    <command id="org.hms.dsl.ui.toggleComment" name="Toggle Comment" categoryId="org.hms.dsl.ui.commands"/>
    <command id="org.hms.dsl.ui.showSchedule" name="Show Schedule" categoryId="org.hms.dsl.ui.commands"/>
    <command id="org.hms.dsl.ui.sweep" name="Sweep Constant..." categoryId="org.hms.dsl.ui.commands"/>
    <command id="org.hms.dsl.ui.toggleBuilder" name="Enable or Disable the HMS Builder"
             categoryId="org.hms.dsl.ui.commands" defaultHandler="org.hms.dsl.ui.build.ToggleBuilderHandler"/>
  </extension>
  <extension point="org.eclipse.ui.bindings">
    <key sequence="F3" commandId="org.hms.dsl.ui.openDeclaration"
         contextId="org.hms.dsl.ui.editing" schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key sequence="M2+M3+R" commandId="org.hms.dsl.ui.rename"
         contextId="org.hms.dsl.ui.editing" schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key sequence="M2+M3+S" commandId="org.hms.dsl.ui.sweep"
         contextId="org.hms.dsl.ui.editing" schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key sequence="M1+M2+F" commandId="org.hms.dsl.ui.format"
         contextId="org.hms.dsl.ui.editing" schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key sequence="M1+/" commandId="org.hms.dsl.ui.toggleComment"
         contextId="org.hms.dsl.ui.editing" schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
    <key sequence="M1+7" commandId="org.hms.dsl.ui.toggleComment"
         contextId="org.hms.dsl.ui.editing" schemeId="org.eclipse.ui.defaultAcceleratorConfiguration"/>
  </extension>
  <extension point="org.eclipse.ui.menus">
    <menuContribution locationURI="popup:#HmsEditorContext?before=additions">
      <separator name="org.hms.dsl.ui.source" visible="true"/>
      <command commandId="org.hms.dsl.ui.openDeclaration"/>
      <command commandId="org.hms.dsl.ui.showSchedule"/>
      <command commandId="org.hms.dsl.ui.sweep"/>
      <command commandId="org.hms.dsl.ui.rename"/>
      <command commandId="org.hms.dsl.ui.format"/>
      <command commandId="org.hms.dsl.ui.toggleComment"/>
    </menuContribution>
    <menuContribution locationURI="popup:org.eclipse.ui.projectConfigure?after=additions">
      <command commandId="org.hms.dsl.ui.toggleBuilder" label="Enable the HMS Builder">
        <visibleWhen>
          <iterate ifEmpty="false">
            <adapt type="org.eclipse.core.resources.IProject">
              <test property="org.eclipse.core.resources.open"/>
              <not><test property="org.eclipse.core.resources.projectNature" value="org.hms.dsl.ui.nature"/></not>
            </adapt>
          </iterate>
        </visibleWhen>
      </command>
      <command commandId="org.hms.dsl.ui.toggleBuilder" label="Disable the HMS Builder">
        <visibleWhen>
          <iterate ifEmpty="false">
            <adapt type="org.eclipse.core.resources.IProject">
              <test property="org.eclipse.core.resources.projectNature" value="org.hms.dsl.ui.nature"/>
            </adapt>
          </iterate>
        </visibleWhen>
      </command>
    </menuContribution>
  </extension>

  <!-- The builder and its problems -->
  <extension point="org.eclipse.core.resources.markers" id="org.hms.dsl.ui.problem" name="HMS Problem">
    <super type="org.eclipse.core.resources.problemmarker"/>
    <super type="org.eclipse.core.resources.textmarker"/>
    <attribute name="code"/>
    <attribute name="fixable"/>
    <persistent value="true"/>
  </extension>
  <extension point="org.eclipse.ui.ide.markerResolution">
    <markerResolutionGenerator markerType="org.hms.dsl.ui.problem" class="org.hms.dsl.ui.editor.MarkerFixes"/>
  </extension>
  <extension point="org.eclipse.core.resources.builders" id="org.hms.dsl.ui.builder" name="HMS Builder">
    <builder hasNature="true" callOnEmptyDelta="true">
      <run class="org.hms.dsl.ui.build.HmsBuilder"/>
    </builder>
  </extension>
  <extension point="org.eclipse.core.resources.natures" id="org.hms.dsl.ui.nature" name="HMS">
    <runtime>
      <run class="org.hms.dsl.ui.build.HmsNature"/>
    </runtime>
    <builder id="org.hms.dsl.ui.builder"/>
  </extension>
  <extension point="org.eclipse.ui.propertyPages">
    <page id="org.hms.dsl.ui.outputs" name="HMS" class="org.hms.dsl.ui.build.OutputsPage">
      <enabledWhen>
        <adapt type="org.eclipse.core.resources.IProject">
          <test property="org.eclipse.core.resources.projectNature" value="org.hms.dsl.ui.nature"/>
        </adapt>
      </enabledWhen>
    </page>
  </extension>

  <!-- The view, the perspective and the wizards -->
  <extension point="org.eclipse.ui.views">
    <category id="org.hms.dsl.ui.views" name="HMS"/>
    <view id="org.hms.dsl.ui.schedule" name="Schedule" icon="icons/system.png" category="org.hms.dsl.ui.views"
          class="org.hms.dsl.ui.view.ScheduleView"/>
    <view id="org.hms.dsl.ui.sweepResults" name="Sweep" icon="icons/system.png" category="org.hms.dsl.ui.views"
          class="org.hms.dsl.ui.view.SweepView"/>
  </extension>
  <extension point="org.eclipse.ui.perspectives">
    <perspective id="org.hms.dsl.ui.perspective" name="HMS" icon="icons/system.png"
                 class="org.hms.dsl.ui.view.HmsPerspective"/>
  </extension>
  <extension point="org.eclipse.ui.newWizards">
    <category id="org.hms.dsl.ui.wizards" name="HMS"/>
    <wizard id="org.hms.dsl.ui.newProject" name="HMS Project" icon="icons/platform.png" project="true"
            category="org.hms.dsl.ui.wizards" class="org.hms.dsl.ui.wizard.NewProjectWizard">
      <description>A project with a working model, whose schedule tables are generated on save.</description>
    </wizard>
    <wizard id="org.hms.dsl.ui.newFile" name="HMS Model" icon="icons/system.png"
            category="org.hms.dsl.ui.wizards" class="org.hms.dsl.ui.wizard.NewFileWizard">
      <description>A .hms file with a working platform and system to start from.</description>
    </wizard>
  </extension>
  <extension point="org.eclipse.ui.importWizards">
    <category id="org.hms.dsl.ui.imports" name="HMS"/>
    <wizard id="org.hms.dsl.ui.import" name="Platform or Tasks" icon="icons/system.png"
            category="org.hms.dsl.ui.imports" class="org.hms.dsl.ui.wizard.ImportWizard">
      <description>Turn device trees, power and task tables, SimSo or Amalthea files into a .hms model.</description>
    </wizard>
  </extension>
</plugin>
