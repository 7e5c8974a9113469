<?xml version="1.0" encoding="UTF-8"?>
<!-- Turns Peppol's Schematron into XSLT. It knows what those rules use: variables, functions, and patterns of rules with assertions. -->
<xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:out="urn:out" xmlns:s="http://purl.oclc.org/dsdl/schematron" xmlns:svrl="http://purl.oclc.org/dsdl/svrl">
	<xsl:namespace-alias stylesheet-prefix="out" result-prefix="xsl"/>
	<xsl:template match="s:schema">
		<out:stylesheet version="2.0">
			<xsl:for-each select="s:ns"><xsl:namespace name="{@prefix}" select="@uri"/></xsl:for-each>
			<xsl:copy-of select="xsl:function"/>
			<xsl:apply-templates select="s:let | s:pattern/s:let"/>
			<out:template match="/">
				<svrl:schematron-output>
					<xsl:for-each select="s:pattern"><out:apply-templates select="/" mode="{generate-id()}"/></xsl:for-each>
				</svrl:schematron-output>
			</out:template>
			<xsl:for-each select="s:pattern">
				<xsl:variable name="mode" select="generate-id()"/>
				<out:template match="text() | @*" mode="{$mode}" priority="-2"/>
				<out:template match="*" mode="{$mode}" priority="-2"><out:apply-templates select="* | @*" mode="{$mode}"/></out:template>
				<xsl:for-each select="s:rule">
					<out:template match="{@context}" mode="{$mode}" priority="{1000 - position()}">
						<svrl:fired-rule/>
						<xsl:apply-templates select="s:let | s:assert"/>
						<out:apply-templates select="* | @*" mode="{$mode}"/>
					</out:template>
				</xsl:for-each>
			</xsl:for-each>
		</out:stylesheet>
	</xsl:template>
	<xsl:template match="s:let"><out:variable name="{@name}" select="{@value}"/></xsl:template>
	<xsl:template match="s:assert">
		<out:if test="not({@test})">
			<svrl:failed-assert id="{@id}" flag="{@flag}"><svrl:text><xsl:value-of select="."/></svrl:text></svrl:failed-assert>
		</out:if>
	</xsl:template>
</xsl:stylesheet>
